import { Autowired, Qualifier, Typed } from 'beanery';
import Clock, { Box, Genre, Greeter, Size } from './fixtures/tools/parts';
import { beans, problemsOf, start, valueOf } from './support';

describe('class names', () => {
  test.each([
    ['tools.Greeter', Greeter],
    ['tools.Clock', Clock],
    ['./tools/parts#Greeter', Greeter],
    ['./tools/parts.js#default', Clock],
    ['node:events#EventEmitter', require('node:events').EventEmitter],
  ])('%s', (name, type) => {
    expect(start(`<bean id="a" class="${name}"/>`).getBean('a')).toBeInstanceOf(type);
  });

  test('a package is found from the XML file', () => {
    const files = {
      'main.xml': beans('<bean id="a" class="pools#Pool" c:size="3"/>'),
      'node_modules/pools/index.js': 'exports.Pool = class { constructor(size) { this.size = size; } };',
    };
    expect(start(files).getBean('a')).toEqual({ size: '3' });
  });

  test('the option classes comes before the class path', () => {
    expect(start('<bean id="a" class="tools.Box"/>', { classes: { 'tools.Box': Clock } }).getBean('a')).toBeInstanceOf(
      Clock,
    );
  });

  test('a file that declares another class is not run', () => {
    const files = {
      'main.xml': beans('<bean id="a" class="app.Wanted"/>'),
      'app/wanted.js': 'exports.Wanted = class Wanted {};',
      'app/other.js': 'class Other {}; throw new Error("ran");',
    };
    expect(start(files).containsBean('a')).toBe(true);
  });
});

describe('choosing among beans', () => {
  class Shelf {
    @Typed(Greeter) greeter?: Greeter;
  }
  const greeter = (id: string, more = '', body = '') =>
    `<bean id="${id}" class="tools.Greeter" c:_0="${id}" ${more}>${body}</bean>`;
  const chosen = (body: string, defaults = '') =>
    start({ 'main.xml': beans(body, defaults) }, { classes: { Shelf } }).getBean(Shelf).greeter?.salutation;
  const shelf = '<bean class="Shelf" autowire="byType"/>';

  test.each([
    ['primary', shelf + greeter('a') + greeter('b', 'primary="true"'), ''],
    ['autowire-candidate', shelf + greeter('a', 'autowire-candidate="false"') + greeter('b'), ''],
    ['default-autowire-candidates', shelf + greeter('a') + greeter('b'), 'default-autowire-candidates="x*,*b"'],
    ['default-autowire', `<bean class="Shelf"/>${greeter('b')}`, 'default-autowire="byType"'],
  ])('%s', (_, body, defaults) => {
    expect(chosen(body, defaults)).toBe('b');
  });

  test('byType without a choice is an error', () => {
    expect(problemsOf(shelf + greeter('a') + greeter('b'), { classes: { Shelf } })).toMatchObject([
      { code: 'ambiguous-bean', location: expect.stringMatching(/^main\.xml:2:\d+$/) },
    ]);
  });

  test('a qualifier is a text or an annotation', () => {
    class Host {
      @Autowired() @Qualifier('formal') byText!: Greeter;
      @Autowired() @Genre('comedy') byAnnotation!: Greeter;
    }
    const body =
      greeter('a', '', '<qualifier value="formal"/>') +
      greeter('b', '', '<qualifier type="tools.Genre" value="comedy"/>') +
      greeter('c', '', '<qualifier type="Genre" value="drama"/>');
    const { byText, byAnnotation } = start(`<bean class="Host"/>${body}`, { classes: { Host } }).getBean(Host);
    expect([byText.salutation, byAnnotation.salutation]).toEqual(['a', 'b']);
  });
});

test('lookup-method gives a new prototype for each call, and replaced-method hands the call to a bean', () => {
  abstract class Desk {
    abstract next(): Box;
    add(left: number, right: number) {
      return left + right;
    }
  }
  class Multiplier {
    reimplement(_target: object, _method: string, [left, right]: number[]) {
      return left * right;
    }
  }
  const desk = start(
    `<bean id="box" class="tools.Box" scope="prototype"/><bean id="times" class="Multiplier"/>
     <bean class="Desk">
       <lookup-method name="next" bean="box"/>
       <replaced-method name="add" replacer="times"><arg-type>int</arg-type></replaced-method>
     </bean>`,
    { classes: { Desk, Multiplier } },
  ).getBean(Desk);
  expect(desk.next()).toBeInstanceOf(Box);
  expect(desk.next()).not.toBe(desk.next());
  expect(desk.add(3, 4)).toBe(12);
});

describe('properties', () => {
  test('go to a setX method, an accessor or a field', () => {
    class Target {
      calls: string[] = [];
      field = 0;
      setMethod(value: string) {
        this.calls.push(`method ${value}`);
      }
      set accessor(value: string) {
        this.calls.push(`accessor ${value}`);
      }
    }
    const context = start('<bean class="Target" p:method="1" p:accessor="2" p:field="3"/>', { classes: { Target } });
    expect(context.getBean(Target)).toEqual({ calls: ['method 1', 'accessor 2'], field: 3 });
  });

  test('follow nested and indexed paths', () => {
    class Tree {
      inner = new Box();
      list = [new Box(), 'old'];
      map = new Map<string, string>();
    }
    const paths = { 'inner.count': '1', 'list[0].size': 'Large', 'list[1]': 'new', "map['a.b']": 'x', 'map[c]': 'y' };
    const body = Object.entries(paths).map(([name, value]) => `<property name="${name}" value="${value}"/>`);
    const tree = start(`<bean class="Tree">${body.join('')}</bean>`, { classes: { Tree } }).getBean(Tree);
    expect(tree).toMatchObject({ inner: { count: 1 }, list: [{ size: Size.Large }, 'new'] });
    expect(Object.fromEntries(tree.map)).toEqual({ 'a.b': 'x', c: 'y' });
  });

  test('split a text at commas only for a typed list', () => {
    class Lists {
      plain: string[] = [];
      @Typed([String]) typed: string[] = [];
    }
    const context = start('<bean class="Lists" p:plain="a,b" p:typed="a,b"/>', { classes: { Lists } });
    expect(context.getBean(Lists)).toEqual({ plain: ['a,b'], typed: ['a', 'b'] });
  });

  test('convert the elements of a typed list', () => {
    const list = '<property name="numbers"><list><value>1</value><value>#{1 + 1}</value></list></property>';
    expect(start(`<bean class="tools.Box">${list}</bean>`).getBean(Box).numbers).toEqual([1, 2]);
  });
});

describe('constructor arguments', () => {
  test('are named by a parser, whatever the defaults and comments hold', () => {
    class Tricky {
      static label = 'constructor(wrong, names)';
      given: unknown[];
      constructor(first = [1, ')'].join(','), /* fake, */ { size } = { size: 1 }, last = (a: 1, b: 2) => a + b) {
        this.given = [first, size, last];
      }
    }
    class Heir extends Tricky {
      extra = 1;
    }
    const context = start('<bean class="Heir" c:last="z" c:first="a"/>', { classes: { Heir } });
    expect(context.getBean(Heir).given).toEqual(['a', 1, 'z']);
  });

  test('find their parameters by type', () => {
    @Qualifier('emits metadata')
    class Mixed {
      constructor(
        readonly years: number,
        readonly answer: string,
        readonly box: Box,
        readonly greeter: Greeter,
      ) {}
    }
    const context = start(
      `<bean id="box" class="tools.Box"/>
       <bean class="Mixed">
         <constructor-arg><bean class="tools.Greeter"/></constructor-arg>
         <constructor-arg ref="box"/>
         <constructor-arg type="java.lang.String" value="42"/>
         <constructor-arg type="int" value="75"/>
       </bean>`,
      { classes: { Mixed } },
    );
    expect(context.getBean(Mixed)).toEqual({
      years: 75,
      answer: '42',
      box: expect.any(Box),
      greeter: expect.any(Greeter),
    });
  });
});

test.each<[string, unknown]>([
  ['<value type="java.lang.Integer"> 5 </value>', 5],
  ['<value type="tools.Size">Large</value>', Size.Large],
  ['<value><![CDATA[a < b]]> &amp; &#99;</value>', 'a < b & c'],
  ['<value/>', ''],
  ['<props><prop key=""> a </prop></props>', { '': 'a' }],
  ['<null/>', null],
  ['<idref bean="box"/>', 'box'],
  ['<array value-type="boolean"><value>true</value></array>', [true]],
  ['<map key-type="int" value-type="double"><entry key="1" value="1.5"/></map>', new Map([[1, 1.5]])],
  ['<bean class="java.lang.String"><constructor-arg value="text"/></bean>', 'text'],
  ['<bean class="java.lang.Integer" factory-method="valueOf" c:_0="3"/>', 3],
  ['<bean class="java.util.ArrayList"><constructor-arg><list><value>a</value></list></constructor-arg></bean>', ['a']],
  ['<bean class="java.util.HashMap"/>', new Map()],
  ['<util:list value-type="int"><value>1</value></util:list>', [1]],
  ['<util:set><value>b</value><value>a</value><value>b</value></util:set>', new Set(['b', 'a'])],
  ['<util:map><entry key="a" value="b"/></util:map>', new Map([['a', 'b']])],
  ['<util:properties><prop key="a">b</prop></util:properties>', { a: 'b' }],
  ['<util:constant static-field="tools.Box.LIMIT"/>', 7],
  ['<util:constant static-field="tools.Size.Large"/>', Size.Large],
  ['<util:constant static-field="./tools/parts#MOTTO"/>', 'costs ${nothing}'],
  ['<util:constant static-field="java.lang.Math.PI"/>', Math.PI],
])('%s', (xml, expected) => {
  expect(valueOf(xml)).toEqual(expected);
});

test('a TreeSet and a TreeMap are sorted', () => {
  const set = valueOf('<util:set set-class="java.util.TreeSet"><value>b</value><value>a</value></util:set>');
  const map = valueOf(
    '<util:map map-class="java.util.TreeMap"><entry key="b" value=""/><entry key="a" value=""/></util:map>',
  );
  expect([...set, ...map.keys()]).toEqual(['a', 'b', 'a', 'b']);
});

test('placeholders stand in references, aliases, parents and factory methods', () => {
  const context = start({
    'main.xml': beans(`<context:property-placeholder location="names.properties"/>
      <bean id="greeter" class="tools.Greeter"/><alias name="\${bean}" alias="\${alias}"/>
      <bean id="child" parent="\${bean}" c:_0="Hi"/>
      <bean id="box" class="tools.Box" p:value-ref="\${bean}"/>
      <bean id="text" factory-bean="\${bean}" factory-method="\${method}" c:name="Ada"/>`),
    'names.properties': 'bean=greeter\nalias=other\nmethod=greet',
  });
  expect(context.getBean(Box).value).toBe(context.getBean('other'));
  expect([context.getBean('text'), context.getBean('child', Greeter).salutation]).toEqual(['Hello, Ada', 'Hi']);
});

test('the classes of an inactive profile need not exist', () => {
  const body = `<description>About.</description>
    <beans profile="prod &amp; !eu"><bean id="a" class="not.Here"/></beans>
    <beans profile="prod &amp; eu"><bean id="b" class="tools.Box"/></beans>`;
  expect(start(body, { profiles: ['prod', 'eu'] }).getBeanDefinitionNames()).toEqual(['b']);
});
