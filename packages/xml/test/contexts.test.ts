import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, relative } from 'node:path';
import {
  AnnotationConfigApplicationContext,
  Autowired,
  Bean,
  Configuration,
  DefaultListableBeanFactory,
  GenericApplicationContext,
  PostConstruct,
  Value,
  type MethodInvocation,
} from 'beanery';
import {
  ClassPathXmlApplicationContext,
  FileSystemXmlApplicationContext,
  ImportResource,
  XmlBeanDefinitionReader,
} from 'beanery/xml';
import { Box, Greeter } from './fixtures/tools/parts';
import { beans, contextOf, folderWith, problemsIn, start } from './support';

const classes = { Box, Greeter };
const box = (id: string, value = id) => beans(`<bean id="${id}" class="Box" p:value="${value}"/>`);

describe('locations', () => {
  test('several files and patterns are read in order, and a later bean wins', () => {
    const classPath = folderWith({ 'a.xml': box('a'), 'more/b.xml': box('b'), 'more/deep/c.xml': box('a', 'later') });
    const context = new ClassPathXmlApplicationContext('/a.xml', ['classpath:more/**/*.xml'], { classPath, classes });
    expect(context.getBeanDefinitionNames()).toEqual(['a', 'b']);
    expect(context.getBean('a', Box).value).toBe('later');
  });

  test('overriding is an error once it is switched off', () => {
    const classPath = folderWith({ 'a.xml': box('a'), 'b.xml': box('a') });
    const options = { classPath, classes, allowBeanDefinitionOverriding: false };
    expect(problemsIn(() => new ClassPathXmlApplicationContext('a.xml', 'b.xml', options))).toMatchObject([
      { code: 'duplicate-name', location: 'b.xml:2:1' },
    ]);
  });

  test('the file system context starts a plain path from the working directory', () => {
    const folder = folderWith({ 'a.xml': box('a'), 'b.xml': box('b') });
    const path = `packages/../${relative(process.cwd(), join(folder, 'a.xml'))}`;
    const context = new FileSystemXmlApplicationContext(path, join(folder, 'b*.xml'), { classes });
    expect(context.getBeanDefinitionNames()).toEqual(['a', 'b']);
  });

  test('a location may hold a placeholder, and an import a pattern', () => {
    const files = {
      'main.xml': beans('<import resource="${region}/*.xml"/>'),
      'eu/a.xml': beans('<import resource="../shared.xml"/><import resource="classpath:b.xml"/>'),
      'shared.xml': box('shared'),
      'b.xml': box('b'),
    };
    expect(start(files, { classes, properties: { region: 'eu' } }).getBeanDefinitionNames()).toEqual(['shared', 'b']);
  });

  test('a pattern that matches nothing is an error, unless it starts with classpath*:', () => {
    const options = { classPath: folderWith({}) };
    expect(problemsIn(() => new ClassPathXmlApplicationContext('*.xml', options))[0].code).toBe('missing-resource');
    expect(new ClassPathXmlApplicationContext('classpath*:*.xml', options).getBeanDefinitionNames()).toEqual([]);
  });

  test('create() reads a URL and what it imports', async () => {
    const files: Record<string, string> = {
      '/app/main.xml': beans('<import resource="a.xml"/>'),
      '/app/a.xml': box('a'),
    };
    const server = createServer((request, response) => response.end(files[request.url!]));
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    try {
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/app/main.xml`;
      const context = await FileSystemXmlApplicationContext.create(url, { classes });
      expect(context.getBean('a', Box).value).toBe('a');
    } finally {
      server.close().closeAllConnections();
    }
  });
});

test('a child context refers to, inherits from and hides the beans of its parent', () => {
  const parent = start({ 'main.xml': box('a', 'above') }, { classes });
  const child = start(
    `<bean id="a" class="Box"><property name="value"><ref parent="a"/></property></bean>
     <bean id="b" parent="a" p:other="own"/>`,
    { classes, parent },
  );
  expect(child.getBean('a', Box).value).toBe(parent.getBean('a'));
  expect(child.getBean('b')).toMatchObject({ value: parent.getBean('a'), other: 'own' });
  expect(start('<bean id="a" parent="a"/>', { parent }).getBean('a', Box).value).toBe('above');
});

describe('a second refresh', () => {
  test('destroys the beans, and reads the files again', () => {
    const closed: string[] = [];
    class Door {
      label = '';
      shut() {
        closed.push(this.label);
      }
    }
    const door = (id: string) => beans(`<bean id="${id}" class="Door" p:label="${id}" destroy-method="shut"/>`);
    const classPath = folderWith({ 'main.xml': door('old') });
    const context = new ClassPathXmlApplicationContext('main.xml', { classPath, classes: { Door } });
    writeFileSync(join(classPath, 'main.xml'), door('new'));
    context.refresh();
    expect([closed, context.getBeanDefinitionNames()]).toEqual([['old'], ['new']]);
  });

  test.each([
    '<context:property-placeholder location="app.properties"/><context:property-override location="over.properties"/>',
    `<bean class="org.springframework.config.PropertyPlaceholderConfigurer" p:location="app.properties"/>
     <bean class="org.springframework.config.PropertyOverrideConfigurer" p:location="over.properties"/>`,
  ])('forgets what the configurers had read (%#)', (configurers) => {
    const classPath = folderWith({
      'main.xml': beans(`${configurers}<bean id="a" class="Box" p:value="\${first:gone} \${second}"/>`),
      'app.properties': 'first=here\nsecond=old',
      'over.properties': 'a.other=old',
    });
    const context = new ClassPathXmlApplicationContext('main.xml', { classPath, classes, env: {} });
    const sourceCount = () => [...context.getEnvironment().getPropertySources()].length;
    const before = sourceCount();
    writeFileSync(join(classPath, 'app.properties'), 'second=new');
    writeFileSync(join(classPath, 'over.properties'), 'a.other=new');
    context.refresh();
    context.refresh();
    expect(context.getBean('a')).toMatchObject({ value: 'gone new', other: 'new' });
    expect(sourceCount()).toBe(before);
  });

  test('waits for the old beans to close, and leaves each advisor applied once', async () => {
    const steps: string[] = [];
    class Link {
      async shut() {
        await new Promise(setImmediate);
        steps.push('shut');
      }
      open() {
        steps.push('open');
      }
      invoke(invocation: MethodInvocation) {
        return `[${invocation.proceed()}]`;
      }
    }
    const context = contextOf(
      `<bean class="Greeter"/><bean id="link" class="Link" init-method="open" destroy-method="shut"/>
       <aop:config><aop:advisor advice-ref="link" pointcut="execution(* greet(..))"/></aop:config>`,
      { classes: { Greeter, Link } },
    );
    await context.refreshAsync();
    await context.refreshAsync();
    expect([steps, context.getBean(Greeter).greet('Ada')]).toEqual([['open', 'shut', 'open'], '[Hello, Ada]']);
  });

  test('succeeds once a broken file is mended', () => {
    const classPath = folderWith({ 'main.xml': box('a') });
    const context = new ClassPathXmlApplicationContext('main.xml', { classPath, classes });
    writeFileSync(join(classPath, 'main.xml'), '<beans>');
    expect(problemsIn(() => context.refresh())[0].code).toBe('malformed-xml');
    writeFileSync(join(classPath, 'main.xml'), box('b'));
    context.refresh();
    expect(context.getBeanDefinitionNames()).toEqual(['b']);
  });
});

describe('XmlBeanDefinitionReader', () => {
  test('fills a bare factory, and counts the definitions', () => {
    const classPath = folderWith({
      'a.xml': box('a'),
      'b.xml': beans('<beans profile="x"><bean class="Box"/></beans>'),
    });
    const factory = new DefaultListableBeanFactory();
    const reader = new XmlBeanDefinitionReader(factory, { classPath, classes, profiles: ['x'] });
    expect(reader.loadBeanDefinitions('a.xml', 'classpath:b.xml')).toBe(2);
    expect(factory.getBean('a', Box).value).toBe('a');
    expect(factory.getBean('Box#0')).toBeInstanceOf(Box);
  });

  test('scans into a bare factory', async () => {
    const folder = folderWith({ 'a.xml': beans('<context:component-scan base-package="shop.service"/>') });
    const factory = new DefaultListableBeanFactory();
    const reader = new XmlBeanDefinitionReader(factory, { classPath: [folder, './fixtures'] });
    expect(await reader.loadBeanDefinitionsAsync('a.xml')).toBe(2);
    expect(factory.getBean('orderService')).toMatchObject({ store: { kind: 'scanned' } });
  });

  test('gives a bare factory the placeholders of its files and options', () => {
    const classPath = folderWith({
      'a.xml': beans(
        '<context:property-placeholder location="a.properties"/><bean id="a" class="Box" p:value="${a} ${b}"/>',
      ),
      'a.properties': 'a=file',
    });
    const factory = new DefaultListableBeanFactory();
    new XmlBeanDefinitionReader(factory, { classPath, classes, properties: { b: 'option' } }).loadBeanDefinitions(
      'a.xml',
    );
    new XmlBeanDefinitionReader(factory).loadBeanDefinitions();
    expect(factory.getBean('a', Box).value).toBe('file option');
  });

  test('a bare factory applies <aop:config>, and runs no post-processor bean', () => {
    class Meddler {
      postProcessAfterInitialization() {
        return 'processed';
      }
    }
    class Interceptor {
      invoke() {
        return 'advised';
      }
    }
    const body = `<bean class="Meddler"/><bean id="advice" class="Interceptor"/><bean class="Greeter"/>
      <aop:config><aop:advisor advice-ref="advice" pointcut="execution(* greet(..))"/></aop:config>`;
    const factory = new DefaultListableBeanFactory();
    const options = { classPath: folderWith({ 'a.xml': beans(body) }), classes: { Greeter, Meddler, Interceptor } };
    new XmlBeanDefinitionReader(factory, options).loadBeanDefinitions('a.xml');
    expect(factory.getBean(Greeter).greet('Ada')).toBe('advised');
  });

  test('reads a resource into a context before its refresh', () => {
    const context = new GenericApplicationContext({ classPath: folderWith({ 'a.xml': box('a') }), classes });
    new XmlBeanDefinitionReader(context).loadBeanDefinitions(context.getResource('classpath:a.xml'));
    context.refresh();
    expect(context.getBean(Box).value).toBe('a');
  });

  test.each<[string, () => unknown]>([
    ['nothing to read into', () => new XmlBeanDefinitionReader({} as never)],
    ['is given options', () => new XmlBeanDefinitionReader(new GenericApplicationContext(), { classes })],
    [
      'neither a path',
      () => new XmlBeanDefinitionReader(new DefaultListableBeanFactory()).loadBeanDefinitions(1 as never),
    ],
    ['not given a location', () => ImportResource()],
  ])('a wrong argument is refused: %s', (message, action) => {
    expect(action).toThrow(message);
  });
});

test('@ImportResource lets XML beans and @Bean methods use each other, and the XML bean wins a name', () => {
  @Configuration()
  @ImportResource('a.xml')
  class Config {
    @Bean() greeter(): Greeter {
      return new Greeter('Hi');
    }
    @Bean({ inject: ['a'] }) holder(a: Box): object {
      return { a };
    }
    @Bean() a(): Box {
      return new Box();
    }
  }
  const classPath = folderWith({ 'a.xml': beans('<bean id="a" class="Box" p:value-ref="greeter"/>') });
  const context = new AnnotationConfigApplicationContext(Config, { classPath, classes });
  expect(context.getBean('holder')).toMatchObject({ a: { value: { salutation: 'Hi' } } });
});

test('an XML bean gets its decorators, and its dependents wait for its async init', async () => {
  class Pool {
    @Autowired() greeter!: Greeter;
    @Value('${size:1}') size!: number;
    @Value('decorated') label!: string;
    steps: string[] = [];
    @PostConstruct() prepare() {
      this.steps.push('prepared');
    }
    async open() {
      await new Promise(setImmediate);
      this.steps.push('open');
    }
  }
  class Client {
    seen: string[];
    constructor(pool: Pool) {
      this.seen = [...pool.steps];
    }
  }
  const context = contextOf(
    `<bean class="Client" c:pool-ref="pool"/><bean class="Greeter"/>
     <bean id="pool" class="Pool" init-method="open" p:label="written"/>`,
    { classes: { Pool, Client, Greeter } },
  );
  await context.refreshAsync();
  expect(context.getBean(Client).seen).toEqual(['prepared', 'open']);
  expect(context.getBean(Pool)).toMatchObject({ greeter: context.getBean(Greeter), size: 1, label: 'written' });
});
