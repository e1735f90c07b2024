import { testContext } from '../../testing/src';
import {
  AnnotationConfigApplicationContext as Context,
  Bean,
  Component,
  ConditionalOnMissingBean,
  Configuration,
  Import,
  lazy,
  listOf,
  mapOf,
  optional,
  provider,
  qualified,
  registrar,
  Scope,
  scopedValue,
  Service,
  token,
  value,
  type BeanRegistry,
  type Source,
} from '../src';

interface Mailer {
  readonly host: string;
}
const Mailer = token<Mailer>('Mailer');

function mailer(options: { host: string; qualifier?: string }): Source {
  return registrar((registry, environment) => {
    const host = environment.resolvePlaceholders(options.host);
    registry.registerBean(Mailer, () => ({ host }), { qualifier: options.qualifier });
  });
}

describe('useClass', () => {
  @Service()
  class Clock {}

  @Service()
  class SmtpMailer {
    readonly host = 'smtp';
    constructor(readonly clock: Clock) {}
  }

  it('binds a token to a class, which is injected like any bean', () => {
    const context = new Context();
    context.register(Clock);
    context.registerBean(Mailer, { useClass: SmtpMailer });
    context.refresh();
    expect(context.getBean(Mailer)).toBe(context.getBean(SmtpMailer));
    expect(context.getBean(SmtpMailer).clock).toBe(context.getBean(Clock));
  });

  it('takes the other options, and checks the types', () => {
    class Plain {
      constructor(readonly host: string) {}
    }
    const context = new Context();
    context.registerBean(Mailer, { useClass: Plain, inject: [value('${host:local}', String)], scope: 'prototype' });
    context.refresh();
    expect(context.getBean(Mailer).host).toBe('local');
    expect(context.getBean(Mailer)).not.toBe(context.getBean(Mailer));
    // @ts-expect-error A Clock is no Mailer.
    context.registerBean(Mailer, { useClass: Clock });
  });

  it('refuses what cannot be constructed', () => {
    for (const useClass of [undefined, Mailer, 'smtp']) {
      expect(() => new Context().registerBean(Mailer, { useClass } as never)).toThrow(/useClass/);
    }
  });
});

describe('registerSingleton by key', () => {
  it('makes the objects injectable by type and by qualifier', () => {
    const [first, second] = [{ host: 'a' }, { host: 'b' }];
    const context = new Context();
    context.registerSingleton(Mailer, first, { primary: true });
    context.registerSingleton(Mailer, second, { qualifier: 'bulk' });
    context.refresh();
    expect(context.getBean(Mailer)).toBe(first);
    expect(context.getBean(qualified(Mailer, 'bulk'))).toBe(second);
    expect([...context.getBean(mapOf(Mailer)).keys()]).toEqual(['mailer', 'mailer#2']);
    // @ts-expect-error A number is no Mailer.
    context.registerSingleton(Mailer, 1);
  });
});

describe('getBean of a dependency', () => {
  const sources = [mailer({ host: 'a', qualifier: 'alerts' }), mailer({ host: '${bulk}', qualifier: 'bulk' })];
  const context = new Context(sources, { properties: { bulk: 'b', port: '25' } });
  const Absent = token<Date>('Absent');

  it('gives each form with its type', async () => {
    expect(context.getBean(qualified(Mailer, 'bulk')).host).toBe('b');
    expect(context.getBean(listOf(Mailer)).map(({ host }) => host)).toEqual(['a', 'b']);
    expect(context.getBean(optional(Absent))?.getTime()).toBeUndefined();
    expect(context.getBean(provider(qualified(Mailer, 'alerts'))).getObject().host).toBe('a');
    expect(context.getBean(lazy(qualified(Mailer, 'alerts'))).host).toBe('a');
    expect(context.getBean(value('${port}', Number))).toBe(25);
    expect(await context.getBeanAsync(listOf(Mailer))).toHaveLength(2);
    expect(() => context.getBean(optional(Mailer))).toThrow(/2 beans fit/);
  });

  it('accepts the fix that an ambiguous lookup gives', () => {
    expect(() => context.getBean(Mailer)).toThrow(/qualified\(Mailer, 'bulk'\)/);
    const unqualified = new Context(mailer({ host: 'a' }), mailer({ host: 'b' }));
    expect(() => unqualified.getBean(Mailer)).toThrow(/qualified\(Mailer, 'mailer#2'\)/);
    expect(unqualified.getBean(qualified(Mailer, 'mailer#2')).host).toBe('b');
  });

  it('works in a scope', async () => {
    const scoped = new Context(scopedValue(Mailer));
    await using scope = scoped.openScope();
    expect(scope.getBean(optional(Mailer))).toBeUndefined();
    expect(scope.set(Mailer, { host: 'x' }).getBean(optional(Mailer))?.host).toBe('x');
  });
});

describe('registrar', () => {
  it('runs once however often it is imported, and beats a default', () => {
    const source = mailer({ host: 'a' });
    @Configuration()
    @Import(source)
    class Defaults {
      @Bean(Mailer)
      @ConditionalOnMissingBean()
      fallback(): Mailer {
        return { host: 'default' };
      }
    }
    expect(new Context(Defaults, source).getBean(listOf(Mailer))).toEqual([{ host: 'a' }]);
  });

  it('registers sources, and may be async', async () => {
    class Plain {}
    const source = registrar(async (registry) => {
      await Promise.resolve();
      registry.register(Plain, mailer({ host: 'nested' }));
    });
    const context = await Context.create(source);
    expect(context.getBean(Plain)).toBeInstanceOf(Plain);
    expect(context.getBean(Mailer).host).toBe('nested');
    expect(() => new Context(source)).toThrow(/registrar/);
  });

  it('reports a throw with its place, and refuses a late use of the registry', () => {
    const failing = registrar(() => {
      throw new Error('no licence');
    });
    expect(() => new Context(failing)).toThrow(/no licence[^]*registering-in-code\.test\.ts/);
    let kept: BeanRegistry | undefined;
    new Context(registrar((registry) => (kept = registry)));
    expect(() => kept?.registerSingleton('late', 1)).toThrow(/after its registrar has ended/);
  });
});

describe('the option scopes', () => {
  it('registers them before the refresh', async () => {
    @Component()
    @Scope('tenant')
    class Settings {}
    const asked: string[] = [];
    const tenant = { get: (name: string, create: () => unknown) => (asked.push(name), create()) };
    await using context = await testContext(Settings, { scopes: { tenant, job: undefined } }).start();
    context.getBean(Settings);
    expect(asked).toEqual(['settings']);
    await context.openScope('job').close();
  });
});
