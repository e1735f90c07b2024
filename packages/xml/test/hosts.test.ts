import { compiledCommonJs, hosts, project, run } from '../../context/test/scan/programs';

const PROJECT = {
  'src/shop/pool.ts': `export class Pool { size = 0; constructor(readonly url: string) {} query() { return 'rows'; } }`,
  'src/shop/level.ts': `export enum Level { Low, High }`,
  'src/shop/orders.ts': `import { Autowired, Service } from 'beanery';
    import { Pool } from './pool.js';
    @Service() export class Orders { @Autowired(Pool) pool!: Pool; }`,
  'src/trace.ts': `export default class Trace { invoke(call: any) { return '[' + call.proceed() + ']'; } }`,
  'resources/beans.xml': `<beans>
    <context:component-scan base-package="shop"/>
    <bean class="shop.Pool" c:url="db" p:size="3"/>
    <bean id="trace" class="./trace#default"/>
    <util:constant id="level" static-field="shop.Level.High"/>
    <aop:config><aop:advisor advice-ref="trace" pointcut="execution(* shop.Pool.*(..))"/></aop:config>
  </beans>`,
};

const main = (start: string) => `import { AnnotationConfigApplicationContext, Configuration } from 'beanery';
  import { ClassPathXmlApplicationContext, ImportResource } from 'beanery/xml';
  import { Orders } from './shop/orders.js';
  @Configuration() @ImportResource('beans.xml') class Config {}
  Promise.resolve(${start}).then((context) => {
    const { pool } = context.getBean(Orders);
    console.log(JSON.stringify([pool.url, pool.size, pool.query(), context.getBean('level')]));
  });`;

describe.each(hosts)('$name', (host) => {
  const needsWaiting = host.type === 'module' && !host.isCompiled;

  test.each([
    `ClassPathXmlApplicationContext.create('beans.xml')`,
    needsWaiting
      ? 'AnnotationConfigApplicationContext.create(Config)'
      : 'new AnnotationConfigApplicationContext(Config)',
  ])('%s finds the classes that the application imports', (start) => {
    expect(run(host, project(host, { ...PROJECT, 'src/main.ts': main(start) }))).toEqual(['["db",3,"[rows]",1]']);
  });
});

test('nothing of XML is loaded until beanery/xml is imported', () => {
  const script = `const loaded = () => Object.keys(require.cache).some((file) => /saxes|[\\\\/]xml\\.js$/.test(file));
    new (require('beanery').AnnotationConfigApplicationContext)(class Plain {});
    console.log(String(loaded()));
    require('beanery/xml');
    console.log(String(loaded()));`;
  const folder = project(compiledCommonJs, { 'dist/main.js': script });
  expect(run(compiledCommonJs, folder)).toEqual(['false', 'true']);
});
