import type { Method, MethodInvocation } from 'beanery';
import { Box, Greeter } from './fixtures/tools/parts';
import { beans, start, valueOf } from './support';

describe('a file reads like a clean one', () => {
  const BEAN = '<bean id="a" class="tools.Box"><property name="value" value="café €"/></bean>';
  const CLEAN = `<beans>\n${BEAN}\n</beans>`;
  const declaring = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>\n${CLEAN}`;
  const utf16 = Buffer.from(`\ufeff${declaring('UTF-16')}`, 'utf16le');

  test.each<[string, string | Buffer]>([
    ['with no namespace', CLEAN],
    ['with a DOCTYPE', `<!DOCTYPE beans PUBLIC "-//SPRING//DTD BEAN 2.0//EN" "spring-beans-2.0.dtd">${CLEAN}`],
    ['with a blank line before its declaration', `\n ${declaring('UTF-8')}`],
    ['with a byte order mark', `\ufeff${declaring('UTF-8')}`],
    ['with Windows line ends', declaring('UTF-8').replaceAll('\n', '\r\n')],
    ['in UTF-16', utf16],
    ['in big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['in UTF-8 that declares UTF-16', declaring('utf-16')],
    ['in windows-1252', Buffer.from(declaring('windows-1252').replace('€', '\x80'), 'latin1')],
    ['in ISO-8859-1', Buffer.from(declaring('ISO-8859-1').replace('€', '&#8364;'), 'latin1')],
    ['with a prefix it does not declare', '<beans><bean id="a" class="tools.Box" p:value="café €"/></beans>'],
    [
      'with other prefixes',
      `<b:beans xmlns:b="http://www.springframework.org/schema/beans" xmlns:set="https://www.springframework.org/schema/p">
         <b:bean id="a" class="tools.Box" set:value="café €"/>
       </b:beans>`,
    ],
  ])('%s', (_, file) => {
    expect(start({ 'main.xml': file }).getBean('a', Box).value).toBe('café €');
  });
});

test('singleton, lazyInit and <ref local> mean what they did', () => {
  const context = start(`<bean id="a" class="tools.Box" singleton="true" lazyInit="true"/>
    <bean id="b" class="tools.Box" singleton="false"><property name="value"><ref local="a"/></property></bean>`);
  expect([context.isSingleton('a'), context.isPrototype('b')]).toEqual([true, true]);
  expect(context.getBeanFactory().getBeanDefinition('a').lazyInit).toBe(true);
  expect(context.getBean('b', Box).value).toBe(context.getBean('a'));
});

describe("Spring's classes", () => {
  const spring = (name: string, attributes = '', body = '') =>
    `<bean class="org.springframework.any.where.${name}" ${attributes}>${body}</bean>`;

  test('an auto-proxy creator applies advisors through proxies', () => {
    const log: unknown[] = [];
    class Recorder {
      before(method: Method, args: unknown[]) {
        log.push([method.name, ...args]);
      }
      afterReturning(result: unknown) {
        log.push(result);
      }
    }
    const advisor = (interceptor: string) =>
      spring(
        'AspectJExpressionPointcutAdvisor',
        'p:expression="execution(* tools.Greeter.*(..))"',
        `<property name="advice">${spring(interceptor, 'p:advice-ref="recorder"')}</property>`,
      );
    const context = start(
      `<bean class="tools.Greeter"/><bean id="recorder" class="Recorder"/>
       ${spring('DefaultAdvisorAutoProxyCreator', 'p:proxyTargetClass="true"')}
       ${advisor('MethodBeforeAdviceInterceptor')}${advisor('AfterReturningAdviceInterceptor')}`,
      { classes: { Recorder } },
    );
    context.getBean(Greeter).welcome('Ada');
    expect(log).toEqual([['welcome', 'Ada'], 'Hello, Ada!']);
  });

  class Brackets {
    invoke(invocation: MethodInvocation) {
      return `[${invocation.proceed()}]`;
    }
  }
  const bracketing = (body: string) =>
    start(`<bean id="target" class="tools.Greeter"/><bean id="brackets" class="Brackets"/>${body}`, {
      classes: { Brackets },
    });

  test('ProxyFactoryBean advises a stand-in, and leaves its target alone', () => {
    const names = '<property name="interceptorNames"><list><idref bean="brackets"/></list></property>';
    const context = bracketing(
      spring('ProxyFactoryBean', 'id="proxy" p:target-ref="target" p:proxyInterfaces="a.B"', names),
    );
    const welcome = (name: string) => context.getBean(name, Greeter).welcome('Ada');
    expect([welcome('proxy'), welcome('target')]).toEqual(['[Hello, Ada!]', 'Hello, Ada!']);
  });

  test('BeanNameAutoProxyCreator advises the beans that it names', () => {
    const context = bracketing(
      `<bean id="other" class="tools.Greeter"/>${spring('BeanNameAutoProxyCreator', 'p:beanNames="x, tar*" p:interceptorNames="brackets"')}`,
    );
    const greet = (name: string) => context.getBean(name, Greeter).greet('Ada');
    expect([greet('target'), greet('other')]).toEqual(['[Hello, Ada]', 'Hello, Ada']);
  });

  const pointcut = (name: string, attributes: string) =>
    `<property name="pointcut">${spring(name, attributes)}</property>`;

  test.each([
    ['NameMatchMethodPointcutAdvisor', 'p:mappedName="wel*"', ''],
    ['RegexpMethodPointcutAdvisor', 'p:pattern="tools\\.Greeter\\.w.*"', ''],
    [
      'RegexpMethodPointcutAdvisor',
      '',
      '<property name="patterns"><list><value>x{1,2}</value><value>.*come</value></list></property>',
    ],
    ['DefaultPointcutAdvisor', '', pointcut('NameMatchMethodPointcut', 'p:mappedNames="other,welcome"')],
    [
      'DefaultPointcutAdvisor',
      '',
      pointcut('JdkRegexpMethodPointcut', 'p:pattern=".*Greeter.*" p:excludedPattern=".*greet"'),
    ],
  ])('%s %s%s', (name, attributes, body) => {
    const greeter = bracketing(spring(name, `p:advice-ref="brackets" ${attributes}`, body)).getBean(Greeter);
    expect([greeter.greet('Ada'), greeter.welcome('Ada')]).toEqual(['Hello, Ada', '[Hello, Ada!]']);
  });

  test.each([
    ['p:location="classpath:b.properties"', ''],
    ['p:locations="b.properties"', ''],
    ['', '<property name="locations"><list><value>a.properties</value><value>b.properties</value></list></property>'],
    ['', '<property name="properties"><props><prop key="key">b</prop></props></property>'],
  ])('PropertyPlaceholderConfigurer %s%s', (attributes, body) => {
    const files = { 'a.properties': 'key=a', 'b.properties': 'key=b' };
    expect(valueOf('<value>${key}</value>', spring('PropertyPlaceholderConfigurer', attributes, body), files)).toBe(
      'b',
    );
  });

  test.each([
    [spring('PropertyPlaceholderConfigurer', 'p:location="a.properties"'), 'variable'],
    [
      spring(
        'PropertyPlaceholderConfigurer',
        'p:location="a.properties" p:systemPropertiesModeName="SYSTEM_PROPERTIES_MODE_FALLBACK"',
      ),
      'file',
    ],
    [spring('PropertyPlaceholderConfigurer', 'p:location="a.properties" p:systemPropertiesMode="2"'), 'variable'],
    ['<context:property-placeholder location="a.properties" system-properties-mode="NEVER"/>', 'file'],
  ])('%s prefers the %s', (configurer, winner) => {
    const files = { 'main.xml': beans(configurer), 'a.properties': 'key=file' };
    expect(
      start(files, { env: { KEY: 'variable' } })
        .getEnvironment()
        .getProperty('key'),
    ).toBe(winner);
  });

  test('CustomScopeConfigurer registers scopes, and the annotation processors do no harm', () => {
    class FixedScope {
      get() {
        return 'from the scope';
      }
      remove() {}
      registerDestructionCallback() {}
    }
    const scopes =
      '<property name="scopes"><map><entry key="fixed"><bean class="FixedScope"/></entry></map></property>';
    const context = start(
      `${spring('CustomScopeConfigurer', '', scopes)}${spring('AutowiredAnnotationBeanPostProcessor')}
       <bean id="a" class="tools.Box" scope="fixed"/>`,
      { classes: { FixedScope } },
    );
    expect(context.getBean('a')).toBe('from the scope');
  });

  test('ConversionServiceFactoryBean adds converters', () => {
    class ToGreeter {
      sourceType = String;
      targetType = Greeter;
      convert(text: string) {
        return new Greeter(text);
      }
    }
    const converters = '<property name="converters"><set><bean class="ToGreeter"/></set></property>';
    const context = start(
      `${spring('ConversionServiceFactoryBean', 'id="conversionService"', converters)}
       <bean class="tools.Box"><property name="value"><value type="tools.Greeter">Hi</value></property></bean>`,
      { classes: { ToGreeter } },
    );
    expect(context.getBean(Box).value).toStrictEqual(new Greeter('Hi'));
  });

  test.each([
    ['p:basename="i18n/texts" p:defaultEncoding="UTF-8"', ''],
    [
      'p:useCodeAsDefaultMessage="true" p:fallbackToSystemLocale="false"',
      '<property name="basenames"><list><value>i18n.texts</value></list></property>',
    ],
  ])('ResourceBundleMessageSource %s', (attributes, body) => {
    const context = start({
      'main.xml': beans(spring('ResourceBundleMessageSource', `id="messageSource" ${attributes}`, body)),
      'i18n/texts.properties': 'hello=Hello, {0}',
      'i18n/texts_de.properties': 'hello=Hallo, {0}',
    });
    expect(context.getMessage('hello', ['Ada'], 'de')).toBe('Hallo, Ada');
  });

  test.each<[string, string, unknown]>([
    ['ListFactoryBean', '<property name="sourceList"><list><value>a</value></list></property>', ['a']],
    ['PropertiesFactoryBean', '<property name="location" value="a.properties"/>', { key: 'a' }],
    [
      'MethodInvokingFactoryBean',
      '<property name="staticMethod" value="java.lang.Math.max"/><property name="arguments"><list><value>1</value><value>2</value></list></property>',
      2,
    ],
    [
      'FieldRetrievingFactoryBean',
      '<property name="targetClass" value="tools.Box"/><property name="targetField" value="LIMIT"/>',
      7,
    ],
    ['FieldRetrievingFactoryBean', '<property name="staticField" value="tools.Box.LIMIT"/>', 7],
    [
      'PropertyPathFactoryBean',
      '<property name="targetBeanName" value="greeter"/><property name="propertyPath" value="salutation"/>',
      'Hello',
    ],
    [
      'MethodInvokingFactoryBean',
      '<property name="targetObject" ref="greeter"/><property name="targetMethod" value="greet"/><property name="arguments" value="Ada"/>',
      'Hello, Ada',
    ],
  ])('%s', (name, body, expected) => {
    const others = '<bean id="greeter" class="tools.Greeter"/>';
    expect(valueOf(spring(name, '', body), others, { 'a.properties': 'key=a' })).toEqual(expected);
  });
});
