import { testContext } from '../../testing/src';
import {
  AnnotationConfigApplicationContext as Context,
  Application,
  ApplicationRunner,
  Around,
  Aspect,
  Autowired,
  Bean,
  Component,
  ConditionalOnMissingBean,
  Configuration,
  createAnnotation,
  EventListener,
  Implements,
  Import,
  listOf,
  mapOf,
  optional,
  PreDestroy,
  Primary,
  Profile,
  provider,
  qualified,
  registrar,
  Service,
  token,
  type Class,
  type ObjectProvider,
  type ProceedingJoinPoint,
  type Source,
} from '../src';
import { Invoices, Ledger } from './fixtures/modules/billing/a-ledger';
import { BillingModule } from './fixtures/modules/billing/module';

interface Store {
  readonly owner: string;
}
const Store = token<Store>('Store');

interface User {
  readonly byType: Store;
  readonly byName: Store;
  readonly byQualifier: Store;
  readonly all: Store[];
  readonly byNames: Map<string, Store>;
  readonly later: ObjectProvider<Store>;
}

/** Makes a module that has a private bean named `store`, and exports a bean that injects it in every way. */
function team(owner: string): { Module: Class<{ store(): Store }>; User: Class<User> } {
  @Service()
  class TeamUser implements User {
    @Autowired(Store) byType!: Store;
    @Autowired('store') byName!: Store;
    @Autowired(qualified(Store, 'shelf')) byQualifier!: Store;
    @Autowired(listOf(Store)) all!: Store[];
    @Autowired(mapOf(Store)) byNames!: Map<string, Store>;
    @Autowired(provider(Store)) later!: ObjectProvider<Store>;
  }
  @Configuration({ exports: [TeamUser] })
  @Import(TeamUser)
  class TeamModule {
    @Bean({ type: Store, name: ['store', 'shelf'] })
    store(): Store {
      return { owner };
    }
  }
  return { Module: TeamModule, User: TeamUser };
}

@Configuration()
class PublicStore {
  @Bean(Store)
  @Primary()
  store(): Store {
    return { owner: 'public' };
  }
}

function problemsOf(...sources: Source[]): string[] {
  const context = new Context();
  context.register(...sources);
  return context.validate().map(({ message, fix }) => `${message} ${fix}`);
}

function placesIn(context: Context): Record<string, string> {
  const { beans } = context.describe();
  return Object.fromEntries(
    beans.map(({ name, module, isPrivate }) => [name, `${module}${isPrivate ? ' private' : ''}`]),
  );
}

describe('a private bean', () => {
  const [billing, shipping] = [team('billing'), team('shipping')];

  it.each([
    ['first', [PublicStore, billing.Module, shipping.Module]],
    ['last', [billing.Module, shipping.Module, PublicStore]],
    ['after the modules have been read', [billing.Module, shipping.Module, registrar((r) => r.register(PublicStore))]],
  ])('beats a public one of its type and name that is registered %s', (_, sources) => {
    const context = new Context(sources);
    for (const [{ User, Module }, owner] of [
      [billing, 'billing'],
      [shipping, 'shipping'],
    ] as const) {
      const { byType, byName, byQualifier, all, byNames, later } = context.getBean(User);
      const stores = [
        byType,
        byName,
        byQualifier,
        later.getObject(),
        byNames.get('store'),
        context.getBean(Module).store(),
      ];
      expect(new Set(stores)).toEqual(new Set([{ owner }]));
      expect(all.map((store) => store.owner).sort()).toEqual([owner, 'public'].sort());
    }
    expect(context.getBean('store')).toEqual({ owner: 'public' });
    expect(context.getBean(listOf(Store))).toEqual([{ owner: 'public' }]);
  });

  it('is in no list outside its module', () => {
    const context = new Context(billing.Module);
    expect(context.getBeansOfType(Store).size).toBe(0);
    expect([...context.getBeanProvider(Store)]).toEqual([]);
    expect(context.getBean(optional(Store))).toBeUndefined();
    expect(context.containsBean('store')).toBe(false);
    expect(context.getBeanHandles(Store).map((handle) => handle.getBean())).toEqual([{ owner: 'billing' }]);
  });

  it('is refused outside its module with the fix, in a child context too', () => {
    const context = new Context(billing.Module);
    const child = new Context([], { parent: context });
    for (const ask of [
      () => context.getBean(Store),
      () => context.getBean('store'),
      () => context.getBean('shelf'),
      () => child.getBean(Store),
    ]) {
      expect(ask).toThrow(/private to the module TeamModule[^]*to the exports of TeamModule/);
    }
  });

  it('is found out by validate when another module reaches for it', () => {
    @Service({ inject: [Ledger] })
    class Intruder {
      constructor(readonly ledger: Ledger) {}
    }
    @Configuration({ exports: [] })
    @Import(Intruder)
    class Other {}
    expect(problemsOf(BillingModule, Other)).toEqual([
      "'intruder' needs a Ledger, which is private to the module BillingModule. " +
        'add Ledger to the exports of BillingModule, or use what it exports: Invoices.',
    ]);
  });

  it('does not make a default outside its module give way', () => {
    @Configuration()
    class Defaults {
      @Bean(Store)
      @ConditionalOnMissingBean()
      fallback(): Store {
        return { owner: 'default' };
      }
    }
    expect(new Context(billing.Module, Defaults).getBean(Store).owner).toBe('default');
  });

  it('may be replaced in a test, by its name where two modules have its type', async () => {
    const fake = { owner: 'fake' };
    await using alone = await testContext(billing.Module).replace(Store, fake).only(Store, billing.User).start();
    expect(alone.getBean(billing.User).byName).toBe(fake);
    expect(() => alone.getBean(Store)).toThrow(/private/);
    const both = testContext(billing.Module, shipping.Module);
    await expect(both.replace(Store, fake).start()).rejects.toThrow(/TeamModule#2\/store/);
    await using context = await both.replace('TeamModule#2/store', fake).start();
    expect([billing, shipping].map(({ User }) => context.getBean(User).byType.owner)).toEqual(['billing', 'fake']);
  });

  it('takes part in aspects, events, runners and closing', async () => {
    const log: string[] = [];
    const Route = createAnnotation('Route');
    @Aspect()
    class Tracer {
      @Around('bean(worker) && execution(* work(..))')
      trace(call: ProceedingJoinPoint): unknown {
        log.push('advised');
        return call.proceed();
      }
    }
    @Component()
    @Implements(ApplicationRunner)
    class Worker {
      run(): void {
        this.work();
      }
      @Route()
      work(): void {}
      @EventListener(Date)
      hear(): void {
        log.push('heard');
      }
      @PreDestroy()
      end(): void {
        log.push('closed');
      }
    }
    @Configuration({ exports: [] })
    @Import(Worker)
    class Work {}
    const context = await Application.run(Work, Tracer, { args: [] });
    context.publishEvent(new Date());
    expect(context.getAnnotatedMethods(Route).map((route) => route.getBean())).toEqual([expect.any(Worker)]);
    await context.close();
    expect(log).toEqual(['advised', 'heard', 'closed']);
  });
});

describe('what belongs to a module', () => {
  it('is what its scan finds, whichever outer scan finds it too', () => {
    const context = new Context('./fixtures/modules');
    expect(placesIn(context)).toEqual({
      billingModule: 'BillingModule',
      invoices: 'BillingModule',
      ledger: 'BillingModule private',
      taxModule: 'TaxModule',
      rates: 'TaxModule',
      rateTable: 'TaxModule private',
    });
    expect(context.getBean(Invoices).ledger).toBeInstanceOf(Ledger);
    expect(context.describe().skipped).toContainEqual(
      expect.objectContaining({ name: 'trail', reason: 'its module AuditModule is left out' }),
    );
  });

  it('comes with it when a condition lets it in', () => {
    expect(placesIn(new Context('./fixtures/modules', { profiles: ['audited'] })).trail).toBe('AuditModule private');
  });

  it('is whatever it imports, through other classes too, and each module has its own', () => {
    class Pool {}
    @Configuration()
    @Import(Pool, registrar((registry) => registry.registerSingleton(Store, { owner: 'code' })))
    class Database {}
    @Configuration({ exports: [] })
    @Import(Database)
    class First {}
    @Configuration({ exports: [] })
    @Import(Database, './fixtures/modules/billing/tax')
    class Second {}
    expect(placesIn(new Context(First, Second))).toMatchObject({
      pool: 'First private',
      'Second/pool': 'Second private',
      store: 'First private',
      'Second/store': 'Second private',
      rates: 'TaxModule',
    });
  });
});

describe('exports', () => {
  it('must be beans of the module', () => {
    @Configuration({ exports: [Store, 'clock', undefined as never] })
    class Empty {}
    expect(problemsOf(Empty, PublicStore)).toEqual([
      expect.stringContaining('An export of Empty is undefined, which an import cycle causes.'),
      expect.stringContaining('The module Empty exports Store, but has no such bean.'),
      expect.stringContaining("The module Empty exports 'clock', but has no such bean."),
    ]);
  });

  it('may be left out by a condition, or come from an imported module', () => {
    @Configuration({ exports: [() => Store, Invoices] })
    @Import(BillingModule)
    class Facade {
      @Bean(Store)
      @Profile('prod')
      store(): Store {
        return { owner: 'prod' };
      }
    }
    expect(problemsOf(Facade)).toEqual([]);
  });
});
