// Forms that Spring's reference manual shows, and the slips that are made in them.
import { Box, Greeter } from './fixtures/tools/parts';
import { beans, problemsOf, start, valueOf } from './support';

const CONFIG = 'org.springframework.beans.factory.config';
const BOX = '<bean id="box" class="tools.Box" p:count="10"/>';

describe('an alias', () => {
  test('of a missing bean is a warning, at the end of its chain, with the nearest name', () => {
    const aliases = `<alias name="crate" alias="bin"/>\n<alias name="bxo" alias="crate"/>${BOX}`;
    const warnings: string[] = [];
    start(aliases, { strict: false, logger: { warn: (text) => warnings.push(text), error() {} } });
    expect(warnings).toEqual([expect.stringContaining("'crate' is an alias of 'bxo'")]);
    expect(problemsOf(aliases)).toMatchObject([
      { code: 'dangling-alias', location: 'main.xml:3:8', fix: 'did you mean "box"?' },
    ]);
  });

  test('may name a bean of the parent, or one that a placeholder gives', () => {
    const parent = start(BOX);
    const aliases = '<alias name="b" alias="c"/><alias name="${which}" alias="b"/><alias name="box" alias="a"/>';
    const child = start(aliases, { parent, properties: { which: 'box' } });
    expect([child.getBean('a'), child.getBean('c')]).toEqual([parent.getBean('box'), parent.getBean('box')]);
  });
});

describe('a placeholder configurer', () => {
  const files = { 'a.properties': 'padded=hi  \nnothing=@null \n' };
  const values = '<list><value>${padded}</value><value>${nothing}</value><value>${absent:@null}</value></list>';
  const asBean = (settings: string) =>
    `<bean class="${CONFIG}.PropertyPlaceholderConfigurer" p:location="a.properties" ${settings}/>`;

  test.each([
    ['<context:property-placeholder location="a.properties"/>', ['hi  ', '@null ', '@null']],
    ['<context:property-placeholder location="a.properties" null-value="@null"/>', ['hi  ', '@null ', null]],
    [
      '<context:property-placeholder location="a.properties" trim-values="true" null-value="@null" value-separator=":"/>',
      ['hi', null, null],
    ],
    [
      asBean('p:trimValues="true" p:nullValue="@null" p:placeholderPrefix="${" p:placeholderSuffix="}"'),
      ['hi', null, null],
    ],
  ])('trims and finds null as told: %s', (configurer, expected) => {
    expect(valueOf(values, configurer, files)).toEqual(expected);
  });

  test('gives null to a typed property too', () => {
    const context = start(
      '<context:property-placeholder null-value=""/><bean id="a" class="tools.Box" p:count="${n:}"/>',
    );
    expect(context.getBean('a', Box).count).toBeNull();
  });

  test.each([
    ['p:placeholderPrefix="%{"', 'Placeholders cannot be written with "%{" in place of "${".'],
    ['p:trimValuse="true"', 'PropertyPlaceholderConfigurer has no writable property "trimValuse".'],
  ])('refuses %s', (setting, message) => {
    expect(problemsOf({ ...files, 'main.xml': beans(asBean(setting)) })).toMatchObject([
      { message: expect.stringContaining(message), location: expect.stringMatching(/^main.xml:2:/) },
    ]);
  });
});

test.each([
  ["systemProperties['user.region']", 'CH'],
  ["systemProperties.getProperty('zone')", 'west'],
  ["systemProperties['pop3.port'] ?: 25", 25],
])('#{%s} reads the environment', (expression, expected) => {
  const options = { args: ['--user.region=CH', '--zone=west'] };
  const context = start(`<bean id="a" class="tools.Box" p:value="#{${expression}}"/>`, options);
  expect(context.getBean('a', Box).value).toBe(expected);
});

test.each([
  ['PropertyPathFactoryBean', 'box.count', 10],
  ['FieldRetrievingFactoryBean', 'tools.Box.LIMIT', 7],
])('a %s without properties takes its path from its name', (name, path, expected) => {
  const bean = `<bean id="${path}" class="${CONFIG}.${name}"/>`;
  const context = start(`${BOX}${bean}<bean id="a" class="tools.Box"><property name="value">${bean}</property></bean>`);
  expect([context.getBean(path), context.getBean('a', Box).value]).toEqual([expected, expected]);
});

test('an ObjectFactoryCreatingFactoryBean asks for its bean at each call', () => {
  const factory = valueOf(
    `<bean class="${CONFIG}.ObjectFactoryCreatingFactoryBean" p:targetBeanName="each"/>`,
    '<bean id="each" class="tools.Greeter" scope="prototype"/>',
  );
  expect(factory.getObject()).toBeInstanceOf(Greeter);
  expect(factory.getObject()).not.toBe(factory.getObject());
});

test("Spring's classes are found under the package of a tutorial's own Spring", () => {
  expect(valueOf('<bean class="com.acme.springframework.beans.ListFactoryBean" p:sourceList="a"/>')).toEqual(['a']);
});

test.each(['tools.Box$Lid', 'tools.Box.Lid'])('%s is a nested class', (name) => {
  expect(valueOf(`<bean class="${name}"/>`)).toBeInstanceOf(Box.Lid);
});

test('the last of the interceptorNames may be the target', () => {
  class Shout {
    invoke = (call: { proceed(): unknown }) => String(call.proceed()).toUpperCase();
  }
  const body = (names: string) => `<bean id="shout" class="Shout"/><bean id="greeter" class="tools.Greeter"/>
    <bean id="proxy" class="org.springframework.aop.framework.ProxyFactoryBean" p:interceptorNames="${names}"/>`;
  const options = { classes: { Shout } };
  expect(start(body('shout,greeter'), options).getBean('proxy', Greeter).greet('you')).toBe('HELLO, YOU');
  const user = '<bean class="tools.Box" p:value-ref="proxy"/>';
  expect(problemsOf(body('shout') + user, options)).toMatchObject([{ code: 'bad-target' }]);
});

test('a <map> fills a field that starts as a plain object with a plain object', () => {
  class Limits {
    byRegion: Record<string, string> = {};
  }
  const map = '<map><entry key="eu" value="low"/><entry key="__proto__" value="x"/></map>';
  const context = start(`<bean class="Limits"><property name="byRegion">${map}</property></bean>`, {
    classes: { Limits },
  });
  expect(Object.entries(context.getBean(Limits).byRegion)).toEqual([
    ['eu', 'low'],
    ['__proto__', 'x'],
  ]);
});

test('a missing argument asks for a <constructor-arg>', () => {
  class Pair {
    constructor(
      readonly left: string,
      readonly right: string,
    ) {}
  }
  expect(problemsOf('<bean class="Pair" c:left="a"/>', { classes: { Pair } })).toMatchObject([
    { message: expect.stringContaining('parameter 2'), fix: expect.stringMatching(/^add a <constructor-arg>/) },
  ]);
});

test.each([
  ['<value type="tools.Szie">Large</value>', 'did you mean tools.Size?'],
  ['<util:constant static-field="tools.Sise.Large"/>', 'did you mean tools.Size?'],
  ['<value type="tools.Size">Lrage</value>', expect.stringContaining('the nearest is Large')],
  ['<bean class="shop.service.Box"/>', 'did you mean tools.Box?'],
  ['<bean class="tools.Box$prototype"/>', expect.stringMatching(/^export it/)],
  ['<bean class="org.springframework.jdbc.core.JdbcTemplate"/>', expect.stringMatching(/^remove the bean/)],
])('the name in %s gets the fix that suits it', (value, fix) => {
  expect(problemsOf(`<bean class="tools.Box"><property name="value">${value}</property></bean>`)).toMatchObject([
    { fix },
  ]);
});

test('a long package does not make an unrelated class the nearest', () => {
  const [problem] = problemsOf('<bean class="com.acme.model.Cat"/>', { classes: { 'com.acme.model.Box': Box } });
  expect(problem.fix).toMatch(/^export it/);
});
