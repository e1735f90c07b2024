import { AnnotationConfigApplicationContext, Implements, PostConstruct, token } from 'beanery';

test('a decorator applied to a superclass after one context has started counts in the next', async () => {
  const Port = token<object>('Port');
  class Base {
    isOpen = false;
    open(): void {
      this.isOpen = true;
    }
  }
  class Adapter extends Base {}
  await using before = new AnnotationConfigApplicationContext(Adapter);

  Implements(Port)(Base);
  Reflect.decorate(
    [PostConstruct as MethodDecorator],
    Base.prototype,
    'open',
    Object.getOwnPropertyDescriptor(Base.prototype, 'open'),
  );
  await using after = new AnnotationConfigApplicationContext(Adapter);

  expect(before.getBean(Adapter).isOpen).toBe(false);
  expect(after.getBean(Port)).toMatchObject({ isOpen: true });
});
