import { beanery, INDEX, start, typedProject } from './support';

test('the product of a factory answers to the T of its FactoryBean<T>', () => {
  const folder = typedProject({
    'src/factories.ts': `import { Bean, Configuration, Service, type FactoryBean, type SmartFactoryBean } from 'beanery';
      export interface Named { name: string }
      export interface Link<T> extends Named { kind?: T }
      export class Socket { name = 'inherited'; }

      @Service() export class Literal implements SmartFactoryBean<Link<'literal'>> {
        getObject() { return { name: 'literal' }; }
        isSingleton() { return true; }
      }
      export class Constant<T> implements FactoryBean<T> {
        constructor(private readonly product: T) {}
        getObject() { return this.product; }
        isSingleton() { return true; }
      }
      @Service() export class Inherited extends Constant<Socket> { constructor() { super(new Socket()); } }
      @Configuration() export class Links {
        @Bean() inferred() { return new Constant<Link<'inferred'>>({ name: 'inferred' }); }
        @Bean() declared(): FactoryBean<Link<'declared'>> { return new Constant({ name: 'declared' }); }
      }
      @Service() export class Client {
        readonly names: string[];
        constructor(a: Link<'literal'>, b: Socket, c: Link<'inferred'>, d: Link<'declared'>, readonly all: Named[]) {
          this.names = [a, b, c, d].map(({ name }) => name);
        }
      }`,
    'src/main.ts': `import beans from './beans.js';
      import { Client } from './factories.js';
      Application.run(beans).then((context) => {
        const { names, all } = context.getBean(Client);
        console.log(JSON.stringify({ names, all: all.map(({ name }) => name).sort() }));
      });`,
  });
  beanery(folder, INDEX);
  const { stdout, stderr } = start(folder);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    names: ['literal', 'inherited', 'inferred', 'declared'],
    all: ['declared', 'inferred', 'literal'],
  });
});
