import {
  AnnotationConfigApplicationContext,
  MapPropertySource,
  type ContextArguments,
  type ContextOptions,
  type PropertyTable,
  type Source,
} from '@beanery/context';
import {
  applicationFiles,
  assertClasses,
  DefinitionSource,
  flattenSources,
  splitArguments,
} from '@beanery/context/spi';
import type { Class, Key } from '@beanery/core';
import { badArgument, SourceSite } from '@beanery/core/spi';
import { isObject } from '@beanery/support';
import { focusOn } from './focus';
import { applyReplacements, type Fake, type Replacement } from './replacement';

/**
 * Describes a context for a test. Each method returns a new builder and leaves this one as it was, so tests can share a
 * base, and each `start()` makes a context of its own.
 */
export interface TestContextBuilder {
  /**
   * Puts a value, or a bean of another class, in the place of the bean that `key` finds, which is then never created.
   * Starting fails if `key` finds none. Of two replacements for one bean, the later wins.
   */
  replace<T>(key: Key<T>, replacement: NoInfer<Fake<T> | Class<Fake<T>>>): TestContextBuilder;
  /** Adds properties that beat all others, those of earlier calls included. */
  properties(properties: PropertyTable): TestContextBuilder;
  /** Adds active profiles. They overrule `beanery.profiles.active`. */
  profiles(...profiles: string[]): TestContextBuilder;
  /** Checks, creates and starts just these beans and what they need. No other bean hears an event. */
  only(...keys: [Key, ...Key[]]): TestContextBuilder;
  /** Starts the timers of the `@Scheduled` methods. Without it, such a method runs only by `Scheduler.runNow`. */
  scheduling(): TestContextBuilder;
  /** The caller closes the context, most easily with `await using`. */
  start(): Promise<AnnotationConfigApplicationContext>;
}

interface Plan {
  readonly sources: readonly Source[];
  readonly options: ContextOptions;
  readonly replacements: readonly Replacement[];
  readonly properties: readonly PropertyTable[];
  readonly only: readonly Key[];
  readonly startsSchedules: boolean;
}

/** The bean of beanery/scheduling. It is named, so that a test without schedules does not load that package. */
const SCHEDULER = 'beanery.scheduler';

/**
 * Begins a context for a test, from the arguments that any context takes. Like `Application.run`, it reads the
 * `application.*` files; it reads no command line, installs no shutdown hook and calls no runner.
 */
export function testContext(...args: ContextArguments): TestContextBuilder {
  const { sources, options } = splitArguments(args);
  // A shared builder may be started from another file, which must not change what a relative path means.
  const { file } = new SourceSite();
  const anchored = flattenSources(sources).map((source) =>
    typeof source === 'string' ? new DefinitionSource((host) => host.scan(source, file)) : source,
  );
  return builderOf({ sources: anchored, options, replacements: [], properties: [], only: [], startsSchedules: false });
}

function builderOf(plan: Plan): TestContextBuilder {
  const { options } = plan;
  return {
    replace(key, substitute) {
      assertKeys('replace', [key]);
      if (substitute === undefined) {
        throw badArgument('replace is given undefined, which an import cycle may cause.', 'pass a value or a class.');
      }
      return builderOf({ ...plan, replacements: [...plan.replacements, { key, substitute, site: new SourceSite() }] });
    },
    properties(table) {
      if (!isObject(table)) throw badArgument('properties is given no object.', "pass { 'some.key': value }.");
      return builderOf({ ...plan, properties: [...plan.properties, table] });
    },
    profiles(...names) {
      return builderOf({ ...plan, options: { ...options, profiles: [options.profiles ?? [], names].flat() } });
    },
    only(...keys) {
      if (keys.length === 0) throw badArgument('only is given no key.', 'name the bean under test.');
      assertKeys('only', keys);
      return builderOf({ ...plan, only: [...plan.only, ...keys] });
    },
    scheduling: () => builderOf({ ...plan, startsSchedules: true }),
    start: () => start(plan),
  };
}

async function start(plan: Plan): Promise<AnnotationConfigApplicationContext> {
  const context = new AnnotationConfigApplicationContext(plan.options);
  const { container } = context.getBeanFactory();
  const propertySources = context.getEnvironment().getPropertySources();
  for (const [index, table] of plan.properties.entries()) {
    propertySources.addFirst(new MapPropertySource(`test properties ${index + 1}`, table));
  }
  context.register(applicationFiles(), ...plan.sources);
  // By then every condition is decided, and no bean exists but those that add definitions.
  context.addBeanFactoryPostProcessor({
    postProcessBeanFactory(factory): void {
      applyReplacements(container, plan.replacements);
      const hasScheduler = factory.containsBeanDefinition(SCHEDULER);
      if (hasScheduler && !plan.startsSchedules) {
        factory.getBeanDefinition(SCHEDULER).getPropertyValues().add('autoStartup', false);
      }
      if (plan.only.length > 0) focusOn(container, hasScheduler ? [...plan.only, SCHEDULER] : plan.only);
    },
  });
  await context.refreshAsync();
  return context;
}

function assertKeys(method: string, keys: readonly Key[]): void {
  assertClasses(
    method,
    keys.map((key) => (typeof key === 'string' ? Object : key)),
  );
}
