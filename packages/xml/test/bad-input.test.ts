import { truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { BeansException } from 'beanery';
import { ClassPathXmlApplicationContext } from 'beanery/xml';
import { beans, contextOf, folderWith, problemsIn, problemsOf, valueOf } from './support';

const box = (body: string) => `<bean id="a" class="tools.Box">${body}</bean>`;

/** `^` marks where the fault must be reported. */
function expectFault(marked: string, text: string): void {
  const lines = marked.slice(0, marked.indexOf('^')).split('\n');
  const problems = problemsOf({ 'main.xml': marked.replace('^', '') });
  expect(problems).toMatchObject([{ location: `main.xml:${lines.length}:${lines.at(-1)!.length + 1}` }]);
  const [{ message, fix, nearMisses = [] }] = problems;
  expect([message, fix, ...nearMisses.map(({ name }) => `near: ${name}`)].join(' ')).toContain(text);
}

test.each([
  ['^<baen id="a"/>', 'did you mean <bean>?'],
  [box('^<proprety name="value"/>'), 'did you mean <property>?'],
  ['^<util:lst/>', 'did you mean <util:list>?'],
  ['^<context:component-scna/>', 'did you mean <context:component-scan>?'],
  ['<bean id="a"\n  ^clas="tools.Box"/>', 'did you mean "class"?'],
  ['<bean class="tools.Box" ^autowire="byname"/>', 'did you mean "byName"?'],
  ['^<bean class="tools.Greter"/>', 'did you mean tools.Greeter?'],
  ['^<bean class="com.example.Greeter"/>', 'did you mean tools.Greeter?'],
  ['^<bean class="./tools/parts#Greter"/>', 'did you mean ./tools/parts#Greeter?'],
  [
    '^<bean class="org.springframework.aop.ProxyFactoryBaen"/>',
    'did you mean org.springframework.aop.ProxyFactoryBean?',
  ],
  ['^<bean class="org.springframework.jdbc.core.JdbcTemplate"/>', 'no counterpart'],
  ['^<bean class="tools.Size"/>', 'is not a class'],
  [box('^<property name="cuont" value="1"/>'), '"count"'],
  ['<bean class="tools.Box" ^p:cuont="1"/>', '"count"'],
  ['<bean class="tools.Greeter" ^c:salutaton="Hi"/>', 'did you mean "salutation"?'],
  ['<bean id="clock" class="tools.Clock"/>' + box('^<property name="value" ref="clokc"/>'), 'clock'],
  [box('^<property name="count" value="many"/>'), 'many'],
  [box('^<property name="value" value="${absent}"/>'), 'absent'],
  [box('^<property name="value" value="#{1 +}"/>'), 'Expected a value'],
  [box('^<property name="value"><idref bean="absent"/></property>'), 'absent'],
  [box('^<property name="value"/>'), 'has no value'],
  [box('^<property name="value" value="1" ref="a"/>'), 'has 2 values'],
  [box('^<property name="value">text</property>'), 'wrap it in <value>'],
  [box('<property name="value"><map>^<entry value="1"/></map></property>'), 'has no key'],
  [box('<property name="value"><value ^type="tools.Clok">1</value></property>'), 'did you mean tools.Clock?'],
  [box('<property name="value">^<bean class="tools.Greter"/></property>'), 'did you mean tools.Greeter?'],
  [box('<constructor-arg ^index="first" value="1"/>'), 'not a whole number'],
  ['^<property name="a" value="1"/>', 'move it into <bean>'],
  [`${box('')}^${box('')}`, 'given twice'],
  ['^<bean id="a"/>', 'class'],
  ['^<bean id="a" parent="absent"/>', 'absent'],
  ['^<bean class="tools.Box" scope="prototpye"/>', 'prototype'],
  ['^<bean class="tools.Box" depends-on="absent"/>', 'absent'],
  ['^<bean class="tools.Greeter" init-method="gret"/>', 'greet'],
  ['^<bean class="tools.Greeter" factory-method="absent"/>', 'absent'],
  ['^<bean class="#Box"/>', 'write ./file#Export'],
  ['^<bean class="org.springframework.x.MethodInvokingBean" p:staticMethod="java.lang.Math.mxa"/>', '"max"'],
  ['^<import resource="absent.xml"/>', 'absent.xml'],
  ['^<import resource="main.xml"/>', 'circle'],
  ['^<context:property-placeholder location="absent.properties"/>', 'absent.properties'],
  ['^<util:properties location="absent.properties"/>', 'absent.properties'],
  ['<util:constant ^static-field="tools.Box.LIMT"/>', 'did you mean "LIMIT"?'],
  ['^<tx:advice/>', 'add xmlns:tx'],
  ['^<tx:advice xmlns:tx="http://www.springframework.org/schema/tx"/>', 'namespaceHandler'],
  [
    '^<u:list xmlns:u="http://www.springframework.org/schema/utils"/>',
    'did you mean http://www.springframework.org/schema/util?',
  ],
  ['<bean class="tools.Box" p:value="a?b=1^&c=2"/>', 'write it as &amp;'],
])('%s', (body, text) => {
  expectFault(beans(body), text);
});

test.each([
  ['^', 'it is empty'],
  ['^<project/>', 'cannot start with <project>'],
  ['<beans>\n<bean class="tools.Box">\n</beans^>', '<bean> at main.xml:2:1 is not closed'],
])('the file %j', (file, text) => {
  expectFault(file, text);
});

test('bytes that are not in the encoding are located', () => {
  expect(problemsOf({ 'main.xml': Buffer.from('<beans>\n<!-- café -->\n</beans>', 'latin1') })).toMatchObject([
    { location: 'main.xml:2:9', fix: expect.stringContaining('name its encoding') },
  ]);
});

test('the faults of all files come together', () => {
  const files = {
    'main.xml': beans('<baen/>\n<import resource="more.xml"/>\n<alias/>'),
    'more.xml': beans('<bean idd=""/>'),
  };
  expect(problemsOf(files).map(({ location }) => location)).toEqual(['main.xml:2:1', 'more.xml:2:7', 'main.xml:4:1']);
});

describe('nothing but the file is read', () => {
  test('no DTD, schema or entity is fetched', async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end()).on('connection', () => connections++);
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    try {
      const doctype = `<!DOCTYPE beans SYSTEM "${url}/a.dtd" [<!ENTITY % more SYSTEM "${url}/b.dtd"> %more;]>`;
      const context = contextOf({ 'main.xml': doctype + beans(box(''), `xsi:schemaLocation="urn:a ${url}/a.xsd"`) });
      await context.refreshAsync();
      await fetch(url);
      expect([context.containsBean('a'), connections]).toEqual([true, 1]);
    } finally {
      server.close().closeAllConnections();
    }
  });

  test.each(['"text"', 'SYSTEM "main.xml"'])('an entity declared as %s is not expanded', (declared) => {
    const body = box('<property name="value"><value>^&own;</value></property>');
    expectFault(`<!DOCTYPE beans [<!ENTITY own ${declared}>]>\n${beans(body)}`, 'no other is ever expanded');
  });
});

describe('a prototype is out of reach', () => {
  test.each([
    '__proto__.added',
    'constructor.prototype.added',
    'value[__proto__][added]',
    "value['constructor'].added",
    '__proto__',
  ])('of the path %s', (path) => {
    const body = box(`<property name="value"><props/></property>^<property name="${path}" value="1"/>`);
    expectFault(beans(body), path);
    expect('added' in {} || 'added' in Object).toBe(false);
  });

  test('of a key in <props>', () => {
    const props = valueOf('<props><prop key="__proto__">a</prop></props>');
    expect(Object.entries(props)).toEqual([['__proto__', 'a']]);
  });

  test.each([
    '<util:constant ^static-field="tools.Box.prototype"/>',
    `${box('')}<util:property-path ^path="a.__proto__"/>`,
  ])('of %s', (body) => {
    expectFault(beans(body), 'proto');
  });
});

describe('limits', () => {
  const nested = (lists: number) => `${'<list>'.repeat(lists)}${'</list>'.repeat(lists)}`;

  test('200 levels are read, and 201 refused', () => {
    expect(JSON.stringify(valueOf(nested(197)))).toHaveLength(2 * 197);
    expect(problemsIn(() => valueOf(nested(198)))).toMatchObject([{ code: 'limit-exceeded' }]);
  });

  test('a file beyond 50 MB is refused unread', () => {
    const classPath = folderWith({ 'main.xml': '<beans>' });
    truncateSync(join(classPath, 'main.xml'), 50 * 1024 * 1024 + 1);
    expect(() => new ClassPathXmlApplicationContext('main.xml', { classPath })).toThrow(/main\.xml.*52,428,800 bytes/s);
  });

  test.each([
    [250, 1, 'nested more than 200'],
    [30, 2, 'more than 1000 times'],
  ])('%i files that each import the next %i times are refused', (count, times, text) => {
    const files = Array.from({ length: count }, (_, index) => [
      index === 0 ? 'main.xml' : `${index}.xml`,
      `<beans>${`<import resource="${index + 1}.xml"/>`.repeat(index + 1 < count ? times : 0)}</beans>`,
    ]);
    expect(problemsOf(Object.fromEntries(files))).toMatchObject([{ message: expect.stringContaining(text) }]);
  });

  test('reading stops at 100 faults', () => {
    expect(problemsOf('<baen/>'.repeat(500))).toHaveLength(100);
  });
});

test('a damaged file either starts or gives faults with a line and a column', () => {
  const file = `<beans default-lazy-init="false"><util:map id="m"><entry key="k" value-ref="g"/></util:map>
    <bean id="g" name="h" class="tools.Greeter" c:_0="Hi" scope="singleton"/><alias name="g" alias="i"/>
    <bean class="tools.Box" p:count="#{1 + 2}" depends-on="m"><property name="value"><list><ref bean="i"/>
    <value type="int">\${n:1}</value></list></property></bean></beans>`;
  const damage = fc.tuple(fc.nat(file.length), fc.nat(4), fc.constantFrom('', ...'<>"&/: x.[$#{'));
  const property = fc.property(damage, ([at, length, text]) => {
    const context = contextOf(
      { 'main.xml': file.slice(0, at) + text + file.slice(at + length) },
      { strict: false, logger: { warn() {}, error() {} } },
    );
    try {
      context.refresh();
    } catch (error) {
      expect(error).toBeInstanceOf(BeansException);
      for (const { location } of (error as BeansException).problems) expect(location).toMatch(/main\.xml:\d+:\d+$/);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});
