import { source } from './support';

/** A sound application. Creating any of its beans would leave a file called `created`. */
export const SHOP = {
  'src/trace.ts': `
    import { writeFileSync } from 'node:fs';
    export const trace = () => writeFileSync('created', '');`,
  'src/pay/gateways.ts': source(`
    import { trace } from '../trace.js';
    export abstract class Gateway { constructor() { trace(); } }
    @Component() @Primary export class Card extends Gateway { charge() {} }
    @Component() @Scope('prototype') export class Invoice extends Gateway {}
    @Component() @Profile('test') export class Fake extends Gateway {}`),
  'src/orders/checkout.ts': source(`
    import { Gateway } from '../pay/gateways.js';
    @Service({ inject: [Gateway] }) export class Checkout { constructor(readonly gateway: Gateway) {} }`),
  'src/audit.ts': source(`
    import { trace } from './trace.js';
    @Aspect() export class Audit {
      constructor() { trace(); }
      @Before('execution(* *..Card.charge(..))') record() {}
    }`),
  'src/config.ts': source(`
    import { trace } from './trace.js';
    @Configuration() @ComponentScan('.') export class AppConfig {
      constructor() { trace(); }
      @Bean({ name: ['pool', 'db'], type: Map }) async pool() { trace(); return new Map(); }
    }`),
  'resources/application.yml': [
    'db:',
    '  host: localhost',
    '  password: hunter2hunter2',
    '  url: postgres://app:${db.password}@${db.host}/shop',
    'shop:',
    '  name: "Beans "',
  ].join('\n'),
  'resources/application-test.yml': 'db:\n  host: db.test\n',
};

/** One fault of each kind. */
export const BROKEN = {
  'src/beans.ts': source(`
    class Clock {}
    @Service({ inject: [Clock] }) export class Orders { constructor(clock: Clock) {} }
    @Component() export class Server { @Value('\${server.port}') port = 0; }
    @Aspect() export class Audit { @Before('execution(* *.place(..)') record() {} }`),
};
