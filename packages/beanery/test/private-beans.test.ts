// What the whole context does for beans that their modules keep private. Two modules always use the same names.
import {
  Advisor,
  AnnotationConfigApplicationContext as Context,
  Around,
  Aspect,
  AspectJExpressionPointcutAdvisor,
  Autowired,
  Bean,
  Component,
  Configuration,
  Import,
  Pointcut,
  PreDestroy,
  provider,
  RequestScope,
  ScopeNotActiveException,
  scopedValue,
  token,
  type Class,
  type ObjectProvider,
  type ProceedingJoinPoint,
  type Source,
} from 'beanery';

function moduleWith(exports: Class[], ...sources: Source[]): Class {
  @Configuration({ exports })
  @Import(...exports, ...sources)
  class Team {}
  return Team;
}

describe('a private request-scoped bean', () => {
  const Visitor = token<{ name: string }>('Visitor');
  const closed: string[][] = [];

  @Component()
  @RequestScope()
  class Basket {
    readonly items: string[] = [];
    @Autowired(Visitor) visitor!: { name: string };

    @PreDestroy()
    close(): void {
      closed.push(this.items);
    }
  }

  function shop(item: string) {
    @Component()
    class Shop {
      @Autowired(Basket) basket!: Basket;
      @Autowired(provider(Basket)) baskets!: ObjectProvider<Basket>;

      async buy(): Promise<string[]> {
        this.basket.items.push(`${item} for ${this.basket.visitor.name}`);
        await new Promise(setImmediate);
        return this.baskets.getObject().items;
      }
    }
    return Shop;
  }
  const shops = [shop('tea'), shop('cake')];
  const start = () =>
    new Context(scopedValue(Visitor), ...shops.map((Shop) => moduleWith([Shop], Basket)), { strict: true });

  it('exists once for each module and request, and is destroyed with the request', async () => {
    const context = start();
    const serve = (name: string) =>
      context.runInScope((scope) => {
        scope.set(Visitor, { name });
        return Promise.all(shops.map((Shop) => context.getBean(Shop).buy()));
      });
    const bought = (await Promise.all([serve('Ann'), serve('Bob')])).flat();
    expect(bought).toEqual([['tea for Ann'], ['cake for Ann'], ['tea for Bob'], ['cake for Bob']]);
    expect(closed.toSorted()).toEqual(bought.toSorted());
  });

  it('is refused outside its module, and outside a request', async () => {
    const context = start();
    await using scope = context.openScope();
    expect(() => scope.getBean(Basket)).toThrow('private to the module');
    expect(() => scope.getBean('basket')).toThrow('private to the module');
    expect(() => scope.run(() => context.getBean(Basket))).toThrow('private to the module');
    expect(() => context.getBean(shops[0]).basket.items).toThrow(ScopeNotActiveException);
  });

  it("may be a value that is supplied for the module's beans", async () => {
    const context = new Context(moduleWith([shops[0]], Basket, scopedValue(Visitor)));
    const bought = await context.runInScope((scope) => {
      scope.set(Visitor, { name: 'Ann' });
      return context.getBean(shops[0]).buy();
    });
    expect(bought).toEqual(['tea for Ann']);
  });
});

describe('private advice', () => {
  const Mark = token<{ text: string }>('Mark');

  @Component()
  class Greeter {
    greet(): string {
      return 'hello';
    }
  }

  function markOf(text: string): Class {
    @Configuration()
    class Marks {
      @Bean(Mark)
      mark() {
        return { text };
      }
    }
    return Marks;
  }

  @Aspect({ inject: [Mark] })
  class MarkingAspect {
    constructor(private readonly mark: { text: string }) {}

    @Pointcut('execution(* greet())')
    greeting(): void {}

    @Around('greeting()')
    append(call: ProceedingJoinPoint): string {
      return `${call.proceed()}${this.mark.text}`;
    }
  }

  @Configuration()
  class MarkingAdvisor {
    @Bean({ type: Advisor, inject: [Mark] })
    advisor(mark: { text: string }) {
      const advisor = new AspectJExpressionPointcutAdvisor();
      advisor.setExpression('execution(* greet())');
      advisor.setAdvice({ invoke: (call) => `${call.proceed()}${mark.text}` });
      return advisor;
    }
  }

  describe.each<[string, Class, Class]>([
    ['an aspect', MarkingAspect, MarkingAspect],
    ['an advisor', MarkingAdvisor, Advisor],
  ])('%s', (_, source, key) => {
    const marking = ['!', '?'].map((text) => moduleWith([], source, markOf(text)));

    it("advises public beans with its own module's beans, and stays private", () => {
      const context = new Context(...marking, Greeter, { strict: true });
      expect(context.getBean(Greeter).greet()).toBe('hello?!');
      expect(context.getBeansOfType(key).size).toBe(0);
      const { advice } = context.describe().beans.find(({ name }) => name === 'greeter')!;
      expect(new Set(advice.map(({ aspect }) => aspect)).size).toBe(2);
    });

    it('advises the private beans of another module', () => {
      @Component({ inject: [Greeter] })
      class Door {
        constructor(readonly greeter: Greeter) {}
      }
      const context = new Context(moduleWith([Door], Greeter), ...marking, { strict: true });
      expect(context.getBean(Door).greeter.greet()).toBe('hello?!');
    });
  });
});
