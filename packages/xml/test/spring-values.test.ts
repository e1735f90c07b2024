// Inner beans' names, classes as values, merging on a path, and the attributes that have no effect.
import { Typed } from 'beanery';
import { Box, Greeter } from './fixtures/tools/parts';
import { beans, problemsOf, start, valueOf } from './support';

class Crate {
  lid?: Crate;
  labels?: string[];
  name?: string;
  setBeanName(name: string): void {
    this.name = name;
  }
}

class Holder {
  @Typed(Function) type: unknown;
  constructor(readonly given: unknown = undefined) {}
}

const OPTIONS = { classes: { Crate, Holder }, properties: { kind: 'tools.Greeter' } };

test('an inner bean keeps its id, with a number if that is taken, and cannot be looked up', () => {
  const crate = (id: string, lid: string) =>
    `<bean id="${id}" class="Crate"><property name="lid"><bean ${lid} class="Crate"/></property></bean>`;
  const context = start(
    crate('a', 'id="top"') + crate('b', 'id="top"') + crate('c', 'id="a"') + crate('d', 'name="cap, hat"'),
    OPTIONS,
  );

  expect([...'abcd'].map((id) => context.getBean(id, Crate).lid?.name)).toEqual(['top', 'top#1', 'a#1', 'cap']);
  expect(context.containsBean('top')).toBe(false);
  expect(context.describe().edges).toContainEqual(expect.objectContaining({ from: 'a', to: 'top' }));
});

describe('a class as a value', () => {
  test.each<[string, unknown]>([
    ['<value type="java.lang.Class">tools.Box</value>', Box],
    [
      '<list value-type="java.lang.Class"><value>tools.Box</value><value> tools.Greeter </value></list>',
      [Box, Greeter],
    ],
    ['<bean class="java.lang.Class" factory-method="forName"><constructor-arg value="tools.Box"/></bean>', Box],
    ['<value>tools.Box</value>', 'tools.Box'],
  ])('%s', (value, expected) => {
    expect(valueOf(value)).toEqual(expected);
  });

  test('is what text gives to a property or an argument of the type Function', () => {
    const context = start(
      `<bean id="holder" class="Holder" p:type="\${kind}">
        <constructor-arg type="java.lang.Class" value="tools.Box"/>
      </bean>`,
      OPTIONS,
    );
    expect(context.getBean(Holder)).toEqual({ type: Greeter, given: Box });
  });

  test('that does not exist is an error', () => {
    expect(problemsOf('<bean id="holder" class="Holder" p:type="tools.Bax"/>', OPTIONS)).toMatchObject([
      { code: 'unknown-class', fix: 'did you mean tools.Box?' },
    ]);
  });
});

const LABELS = '<property name="labels"><list><value>up</value></list></property>';
const merging = (lid: string, path = 'lid.labels') => `
  <bean id="labelled" class="Crate" lazy-init="true">${LABELS}</bean>
  <bean id="template" class="Crate" abstract="true"><property name="lid">${lid}</property></bean>
  <bean id="crate" parent="template">
    <property name="${path}"><list merge="true"><value>dry</value></list></property>
  </bean>`;

test.each([
  ['an inner bean', merging(`<bean class="Crate">${LABELS}</bean>`)],
  ["an inner bean's parent", merging('<bean parent="labelled"/>')],
  [
    'two inner beans',
    merging('<bean class="Crate"><property name="lid"><bean parent="labelled"/></property></bean>', 'lid.lid.labels'),
  ],
])('a collection on a property path is merged with that of %s', (_, body) => {
  const context = start(body, OPTIONS);
  const { lid } = context.getBean('crate', Crate);
  expect([(lid?.lid ?? lid)?.labels, context.describe().hints]).toEqual([['up', 'dry'], []]);
});

test.each([
  ['dependency-check="all"', '<bean class="Crate" dependency-check="all"/>'],
  ['<meta>', '<bean class="Crate"><meta key="a" value="b"/></bean>'],
  ['expose-proxy="true"', '<aop:aspectj-autoproxy expose-proxy="true"/>'],
  ['<aop:aspect>', '<bean id="c" class="Crate"/><aop:config><aop:aspect ref="c"/></aop:config>'],
  ['list-class="Crate"', '<util:list id="all" list-class="Crate"/>'],
  ['value-type="int"', '<util:properties id="all" value-type="int"/>'],
  ['primary="true"', '<bean class="Crate"><property name="lid"><bean class="Crate" primary="true"/></property></bean>'],
  ['merge="true"', '<bean class="Crate"><property name="labels"><list merge="true"/></property></bean>'],
  ['merge="true"', merging('<ref bean="labelled"/>')],
])('%s gets a hint where it has no effect', (subject, body) => {
  expect(start(body, OPTIONS).describe().hints).toMatchObject([
    { code: 'ignored-xml', message: expect.stringContaining(subject), location: expect.stringContaining('main.xml') },
  ]);
});

test('attributes that ask for what happens anyway get no hint', () => {
  const body = '<aop:config proxy-target-class="true" expose-proxy="false"/><bean class="Crate" primary="true"/>';
  expect(start({ 'main.xml': beans(body, 'default-dependency-check="none"') }, OPTIONS).describe().hints).toEqual([]);
});
