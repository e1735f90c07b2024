import {
  AopUtils,
  createAnnotation,
  GenericBeanDefinition,
  type JoinPoint,
  type MethodInvocation,
  type ProceedingJoinPoint,
} from 'beanery';
import {
  ClassPathXmlApplicationContext,
  namespaceHandler,
  type NamespaceHandler,
  type XmlAttribute,
} from 'beanery/xml';
import { OrderService, OrderStore } from './fixtures/shop/service/orders';
import { Box, Greeter } from './fixtures/tools/parts';
import { beans, folderWith, problemsIn, problemsOf, start } from './support';

describe('context:component-scan', () => {
  const scan = (attributes: string, filters = '') =>
    `<context:component-scan ${attributes}>${filters}</context:component-scan>`;
  const filter = (kind: string, type: string, expression: string) =>
    `<context:${kind}-filter type="${type}" expression="${expression}"/>`;
  const only = 'base-package="shop" use-default-filters="false"';

  test('registers its components where it stands', () => {
    const body = `<context:annotation-config/><bean id="a" class="tools.Box"/>${scan('base-package="shop"')}<bean id="z" class="tools.Box"/>`;
    const context = start(body);
    expect(context.getBeanDefinitionNames()).toEqual(['a', 'orderStore', 'orderService', 'front', 'z']);
    expect(context.getBean(OrderService).store).toBe(context.getBean(OrderStore));
  });

  test.each([
    ['base-package="shop.web, shop.service"', '', ['front', 'orderStore', 'orderService']],
    ['base-package="*.web"', '', ['front']],
    ['base-package="shop.*"', '', ['orderStore', 'orderService', 'front']],
    ['base-package="./shop/web"', '', ['front']],
    ['base-package="shop" resource-pattern="**/*Store.class"', '', ['orderStore']],
    ['base-package="shop"', filter('exclude', 'regex', '.*\\.Order.*'), ['front']],
    [
      'base-package="shop"',
      filter('exclude', 'annotation', 'org.springframework.stereotype.Controller'),
      ['orderStore', 'orderService'],
    ],
    [only, filter('include', 'assignable', 'shop.service.PlainHelper'), ['plainHelper']],
    [only, filter('include', 'aspectj', 'shop..*Store'), ['orderStore']],
    [only, filter('include', 'custom', 'Helpers'), ['plainHelper']],
    [
      'base-package="shop.service" name-generator="org.springframework.x.FullyQualifiedAnnotationBeanNameGenerator"',
      '',
      ['shop.service.OrderStore', 'shop.service.OrderService'],
    ],
  ])('%s %s', (attributes, filters, names) => {
    class Helpers {
      match(type: { name: string }) {
        return type.name.endsWith('Helper');
      }
    }
    expect(start(scan(attributes, filters), { classes: { Helpers } }).getBeanDefinitionNames()).toEqual(names);
  });

  describe.each([
    ['before', (bean: string) => bean + scan('base-package="shop"')],
    ['after', (bean: string) => scan('base-package="shop"') + bean],
  ])('an XML bean %s it beats a scanned namesake', (_, around) => {
    test('of the same class', () => {
      const context = start(around('<bean id="orderStore" class="shop.service.OrderStore" p:kind="written"/>'));
      expect(context.getBean(OrderService).store.kind).toBe('written');
    });

    test('unless overriding is switched off', () => {
      const problems = problemsOf(around('<bean id="front" class="tools.Box"/>'), {
        allowBeanDefinitionOverriding: false,
      });
      expect(problems).toMatchObject([{ code: 'duplicate-name' }]);
    });

    test.each(['orderService', 'front'])('of another class, named %s', (name) => {
      const context = start(around(`<bean id="${name}" class="tools.Box"/>`));
      expect(context.getBean(name)).toBeInstanceOf(Box);
      expect(context.getBeanDefinitionNames().sort()).toEqual(['front', 'orderService', 'orderStore']);
    });
  });

  test('follows default-lazy-init', () => {
    const context = start({ 'main.xml': beans(scan('base-package="shop.web"'), 'default-lazy-init="true"') });
    expect(context.getBeanFactory().getBeanDefinition('front').lazyInit).toBe(true);
  });

  test('suggests the nearest package', () => {
    expect(problemsOf(scan('base-package="shop.servise"'))).toMatchObject([
      { code: 'empty-scan', location: 'main.xml:2:25', fix: 'did you mean shop.service?' },
    ]);
  });
});

describe('aop:', () => {
  let log: string[];
  beforeEach(() => (log = []));

  class Audit {
    label = 'audit';
    enter({ method }: JoinPoint) {
      log.push(`before ${String(method.name)}`);
    }
    leave() {
      log.push('after');
    }
    returned(result: unknown) {
      log.push(`returned ${result}`);
    }
    threw(_: JoinPoint, error: Error) {
      log.push(`threw ${error.message}`);
    }
    shout(joinPoint: ProceedingJoinPoint) {
      return String(joinPoint.proceed()).toUpperCase();
    }
  }
  class Tag {
    constructor(readonly label: string) {}
    invoke(invocation: MethodInvocation) {
      return `${this.label}(${invocation.proceed()})`;
    }
  }
  const GREET = 'execution(* tools.Greeter.greet(..))';
  const greeterWith = (body: string) =>
    start(`<bean id="greeter" class="tools.Greeter"/>${body}`, {
      classes: { Audit, Tag },
      properties: { cut: GREET },
    }).getBean(Greeter);

  test('an aspect makes advice of a plain bean', () => {
    const greeter = greeterWith(`<bean id="audit" class="Audit"/>
      <aop:config proxy-target-class="true"><aop:aspect ref="audit">
        <aop:pointcut id="greeting" expression="${GREET} and bean(greeter)"/>
        <aop:before method="enter" pointcut-ref="greeting"/>
        <aop:after method="leave" pointcut-ref="greeting"/>
        <aop:after-returning method="returned" returning="result" pointcut-ref="greeting"/>
        <aop:after-throwing method="threw" throwing="error" pointcut-ref="greeting"/>
        <aop:around method="shout" pointcut="\${cut}"/>
      </aop:aspect></aop:config>`);
    expect(greeter.greet('Ada')).toBe('HELLO, ADA');
    expect(() => greeter.greet('')).toThrow('no name');
    expect(log).toEqual(['before greet', 'returned Hello, Ada', 'after', 'before greet', 'threw no name', 'after']);
  });

  describe('arg-names', () => {
    const Audited = createAnnotation<{ level: string }>('Audited');
    class Refusal extends Error {}
    class Bank {
      @Audited({ level: 'high' }) pay(id: string, error?: Error) {
        if (error !== undefined) throw error;
        return `paid ${id}`;
      }
    }
    class Notes {
      readonly seen: unknown[][] = [];
      withCall(call: JoinPoint, ...values: unknown[]) {
        this.seen.push([call.method.name, ...values]);
      }
      withoutCall(audit: unknown, id: unknown) {
        this.seen.push([audit, id]);
      }
    }
    const contextWith = (advice: string) =>
      start(
        `<bean id="bank" class="Bank"/><bean id="notes" class="Notes"/>
        <aop:config>
          <aop:pointcut id="audited" expression="args(id, ..) and @annotation(audit)"/>
          <aop:aspect ref="notes">${advice}</aop:aspect>
        </aop:config>`,
        { classes: { Bank, Notes, Refusal } },
      );
    const HIGH = { level: 'high' };
    const NAMES = 'arg-names="id, audit:Audited"';
    const refusal = new Refusal();

    test.each<[string, unknown[][]]>([
      [`before method="withCall" pointcut-ref="audited" ${NAMES}`, ['a', 'b', 'c'].map((id) => ['pay', id, HIGH])],
      [`after method="withoutCall" pointcut="audited()" ${NAMES}`, ['a', 'b', 'c'].map((id) => [HIGH, id])],
      [
        'before method="withCall" pointcut="within(Bank) and args(*, why)" arg-names="call, why : Refusal"',
        [['pay', refusal]],
      ],
      [
        `after-returning method="withCall" pointcut-ref="audited" returning="result" ${NAMES}`,
        [['pay', 'paid a', 'a', HIGH]],
      ],
      [
        'after-throwing method="withCall" pointcut="args(id, ..)" throwing="e" arg-names="id:java.lang.String, e:Refusal"',
        [['pay', 'b', refusal]],
      ],
      ['after-throwing method="withCall" pointcut="within(Bank)" throwing="e:Refusal"', [['pay', refusal]]],
    ])('<aop:%s>', (advice, expected) => {
      const context = contextWith(`<aop:${advice}/>`);
      const bank = context.getBean(Bank);
      bank.pay('a');
      expect(() => bank.pay('b', refusal)).toThrow(Refusal);
      expect(() => bank.pay('c', new RangeError())).toThrow(RangeError);
      expect([context.getBean(Notes).seen, context.describe().hints]).toEqual([expected, []]);
    });

    test('reports names that get no value', () => {
      const hintsOf = (advice: string) => contextWith(`<aop:${advice} method="withCall"/>`).describe().hints;
      expect(hintsOf('before pointcut="within(Bank)" arg-names="call, id"')).toMatchObject([
        { code: 'unfilled-parameter' },
      ]);
      expect(hintsOf('after-throwing pointcut="within(Bank)" throwing="e:Refsual"')).toMatchObject([
        { code: 'unknown-pointcut-name' },
      ]);
      expect(() => hintsOf('before pointcut-ref="audited" arg-names="id, audit"')).toThrow('as in audit:Audited');
      expect(() => hintsOf('before pointcut-ref="audited" arg-names="id:"')).toThrow('a colon without');
    });
  });

  test('advisors apply in their order, with a pointcut that is named, written or a bean', () => {
    const greeter =
      greeterWith(`<bean id="a" class="Tag" c:label="a"/><bean id="b" class="Tag" c:label="b"/><bean id="c" class="Tag" c:label="c"/>
      <aop:config><aop:pointcut id="named" expression="${GREET}"/></aop:config>
      <aop:config>
        <aop:advisor advice-ref="c" pointcut-ref="bean" order="3"/>
        <aop:advisor advice-ref="a" pointcut-ref="named" order="1"/>
        <aop:advisor advice-ref="b" pointcut="${GREET}" order="2"/>
      </aop:config>
      <bean id="bean" class="org.springframework.aop.aspectj.AspectJExpressionPointcut" p:expression="${GREET}"/>`);
    expect(greeter.welcome('Ada')).toBe('a(b(c(Hello, Ada)))!');
  });

  test('aspectj-autoproxy applies an @Aspect that is an XML bean', () => {
    expect(greeterWith('<aop:aspectj-autoproxy/><bean class="tools.Loud"/>').greet('Ada')).toBe('HELLO, ADA');
    expect(AopUtils.isAopProxy(greeterWith('<aop:aspectj-autoproxy/>'))).toBe(false);
  });

  test('scoped-proxy gives a singleton the bean of the current scope, or a new prototype for each use', async () => {
    const context = start(`<bean id="cart" class="tools.Box" scope="request"><aop:scoped-proxy/></bean>
      <bean id="fresh" class="tools.Box" scope="prototype"><aop:scoped-proxy/></bean>
      <bean id="shop" class="tools.Box" p:value-ref="cart" p:other-ref="fresh"/>`);
    const { value: cart, other: fresh } = context.getBean('shop', Box);
    const count = () => (cart.count = (cart.count ?? 0) + 1);
    expect(await context.runInScope(() => [count(), count()])).toEqual([1, 2]);
    expect(await context.runInScope(count)).toBe(1);
    fresh.count = 1;
    expect(fresh.count).toBeUndefined();
  });

  test.each([
    ['<aop:advisor advice-ref="audit"/>', 'no pointcut'],
    [`<aop:advisor advice-ref="audti" pointcut="${GREET}"/>`, 'audti'],
    ['<aop:aspect ref="audit"><aop:before method="enter" pointcut="execution(* ("/></aop:aspect>', 'execution'],
    [`<aop:aspect ref="audit"><aop:before method="entre" pointcut="${GREET}"/></aop:aspect>`, /"enter"/],
    ['<aop:aspect ref="audit"><aop:before method="enter" pointcut-ref="nowhere"/></aop:aspect>', 'nowhere'],
  ])('%s is a fault with a place', (body, text) => {
    const problems = problemsIn(() =>
      greeterWith(`<bean id="audit" class="Audit"/><aop:config>\n${body}</aop:config>`),
    );
    expect(problems).toMatchObject([{ location: expect.stringMatching(/^main\.xml:3:\d+$/) }]);
    expect(JSON.stringify(problems).replaceAll('\\"', '"')).toMatch(text);
  });
});

describe('a namespace of your own', () => {
  const URI = 'https://example.com/schema/box';
  const startWith = (handler: NamespaceHandler, body: string) =>
    new ClassPathXmlApplicationContext(namespaceHandler(URI, handler), 'main.xml', {
      classPath: folderWith({ 'main.xml': beans(body, `xmlns:box="${URI}"`) }),
      classes: { Box },
    });
  const handler: NamespaceHandler = {
    parse(element, context) {
      const definition = new GenericBeanDefinition(context.resolveClass('Box'));
      definition.getPropertyValues().add('value', element.children.map(context.readValue));
      return definition;
    },
    decorate(node, definition) {
      definition.getPropertyValues().add(node.localName, (node as XmlAttribute).value);
    },
  };

  test('declares beans, stands for values and decorates beans, also after a reload', () => {
    const context = startWith(
      handler,
      `<box:of id="outer"><ref bean="plain"/><box:of><value>x</value></box:of></box:of>
      <bean id="plain" class="Box" box:count="2"/>`,
    );
    context.refresh();
    expect(context.getBean('outer')).toMatchObject({ value: [{ count: 2 }, { value: ['x'] }] });
  });

  test('what its handler throws gets the place', () => {
    const parse = () => {
      throw new Error('no lid');
    };
    expect(problemsIn(() => startWith({ parse }, '  <box:of/>'))).toMatchObject([
      { message: 'The handler of box:of threw "no lid".', location: 'main.xml:2:3' },
    ]);
  });

  test('a handler needs a method, and a namespace that is free', () => {
    expect(() => namespaceHandler(URI, {})).toThrow('no method');
    expect(() => namespaceHandler('http://www.springframework.org/schema/aop', handler)).toThrow('cannot be given');
  });
});
