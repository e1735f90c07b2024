import * as beanery from 'beanery';
import {
  Autowired,
  Bean,
  Component,
  ContextClosedEvent,
  ContextRefreshedEvent,
  DependsOn,
  DisposableBean,
  EventListener,
  Implements,
  listOf,
  mapOf,
  Order,
  PostConstruct,
  PreDestroy,
  Primary,
  PriorityOrdered,
  Qualifier,
  Scope,
  type ApplicationContext,
  type Class,
  type Source,
} from 'beanery';
import { contextOf, start } from '../../../core/test/container/support';
import names from './tables/bean-names.json';
import traces from './tables/traces.json';

interface Scenario {
  readonly sources: Source[];
  act?(context: ApplicationContext): void;
}

let trace: string[] = [];
const log = (line: string): void => void trace.push(line);

class Dep {
  constructor() {
    log('dep.constructor');
  }
}

abstract class Tool {
  abstract readonly name: string;
}

function named<T extends Class>(name: string, type: T, ...decorators: ((type: T) => void)[]): T {
  for (const decorate of [Component(name), ...decorators]) decorate(type);
  return type;
}

function tool(name: string, ...decorators: ((type: Class) => void)[]): Class {
  return named(
    name,
    class extends Tool {
      readonly name = name;
    },
    ...decorators,
  );
}

function toolUser(fields: Record<string, string | undefined>): Class {
  class User {
    @PostConstruct report(this: Record<string, Tool>) {
      for (const field of Object.keys(fields)) log(`${field}=${this[field].name}`);
    }
  }
  for (const [field, qualifier] of Object.entries(fields)) {
    Autowired(Tool)(User.prototype as any, field);
    if (qualifier !== undefined) Qualifier(qualifier)(User.prototype, field);
  }
  return User;
}

function processor(name: string, watched: string) {
  return class {
    postProcessBeforeInitialization(_: unknown, beanName: string) {
      if (beanName === watched) log(`${name}.before`);
    }
    postProcessAfterInitialization(_: unknown, beanName: string) {
      if (beanName === watched) log(`${name}.after`);
    }
  };
}

function orderedProcessor(name: string, order: number, ...decorators: ((type: any) => void)[]): Class {
  return named(
    name,
    class extends processor(name, 'plain') {
      getOrder() {
        return order;
      }
    },
    ...decorators,
  );
}

function phased(prefix: string, phase: number, isAutomatic = true) {
  return class {
    running = false;
    start() {
      this.running = true;
      log(`${prefix}start`);
    }
    stop() {
      this.running = false;
      log(`${prefix}stop`);
    }
    isRunning() {
      return this.running;
    }
    getPhase() {
      return phase;
    }
    isAutoStartup() {
      return isAutomatic;
    }
  };
}

const inPhase = (name: string, phase: number, ...decorators: ((type: Class) => void)[]): Class =>
  named(name, phased(`${name}.`, phase), ...decorators);
const namesOf = (tools: Tool[]): string => `[${tools.map(({ name }) => name).join(', ')}]`;
const logs = (line: string) => (): void => log(line);

const scenarios: Record<string, () => Scenario> = {
  'lifecycle-full'() {
    @Implements(DisposableBean)
    class Subject extends phased('', 0) {
      constructor() {
        super();
        log('constructor');
      }
      @Autowired() inject(_dep: Dep) {
        log('inject');
      }
      @PostConstruct init() {
        log('@PostConstruct');
      }
      @PreDestroy end() {
        log('@PreDestroy');
      }
      onApplicationEvent(event: object) {
        if (event instanceof ContextRefreshedEvent || event instanceof ContextClosedEvent) log(event.constructor.name);
      }
      setApplicationContext = logs('setApplicationContext');
      setEnvironment = logs('setEnvironment');
      setBeanFactory = logs('setBeanFactory');
      setBeanName = logs('setBeanName');
      afterPropertiesSet = logs('afterPropertiesSet');
      afterSingletonsInstantiated = logs('afterSingletonsInstantiated');
      initMethod = logs('initMethod');
      destroy = logs('destroy');
      destroyMethod = logs('destroyMethod');
    }
    class Config {
      @Bean({ initMethod: 'initMethod', destroyMethod: 'destroyMethod' }) subject(): Subject {
        return new Subject();
      }
    }
    return { sources: [Dep, Config, processor('bpp', 'subject')] };
  },
  'lifecycle-same-method-once'() {
    @Component({ initMethod: 'afterPropertiesSet', destroyMethod: 'destroy' })
    @Implements(DisposableBean)
    class Subject {
      @PostConstruct afterPropertiesSet() {
        log('afterPropertiesSet');
      }
      @PreDestroy destroy() {
        log('destroy');
      }
    }
    return { sources: [Subject] };
  },
  'lifecycle-inheritance'() {
    class Parent {
      @Autowired() injectParent(_dep: Dep) {
        log('parent.inject');
      }
      @PostConstruct initParent() {
        log('parent.@PostConstruct');
      }
      @PreDestroy endParent() {
        log('parent.@PreDestroy');
      }
    }
    class Child extends Parent {
      @Autowired() injectChild(_dep: Dep) {
        log('child.inject');
      }
      @PostConstruct initChild() {
        log('child.@PostConstruct');
      }
      @PreDestroy endChild() {
        log('child.@PreDestroy');
      }
    }
    return { sources: [Child, Dep] };
  },
  'lifecycle-prototype'() {
    @Scope('prototype')
    class Job {
      @PostConstruct init() {
        log('@PostConstruct');
      }
      @PreDestroy end() {
        log('@PreDestroy');
      }
    }
    return { sources: [Job], act: (context) => [context.getBean(Job), context.getBean(Job)] };
  },
  'post-processor-order': () => ({
    sources: [
      processor('bpp', 'plain'),
      orderedProcessor('ordered2', 2),
      orderedProcessor('ordered1', 1),
      orderedProcessor('priority9', 9, Implements(PriorityOrdered)),
      class Plain {},
    ],
  }),
  phases: () => ({
    sources: [
      inPhase('late', 10),
      inPhase('zeroA', 0),
      inPhase('early', -5),
      inPhase('zeroB', 0),
      named('manual', phased('manual.', 1, false)),
    ],
  }),
  'phases-depends-on': () => ({
    sources: [inPhase('early', 1, DependsOn('late')), inPhase('middle', 2), inPhase('late', 3)],
  }),
  'choice-field-name': () => ({ sources: [tool('hammer'), tool('saw'), toolUser({ saw: undefined })] }),
  'choice-primary-vs-field-name': () => ({
    sources: [tool('hammer', Primary), tool('saw'), toolUser({ saw: undefined })],
  }),
  'choice-qualifier-vs-primary': () => ({
    sources: [
      tool('hammer', Primary),
      tool('saw'),
      tool('knife', Qualifier('sharp')),
      toolUser({ hammer: 'saw', other: 'sharp' }),
    ],
  }),
  'choice-order-for-single': () => ({
    sources: [tool('hammer', Order(1)), tool('saw', Order(2)), toolUser({ tool: undefined })],
  }),
  'choice-two-primaries': () => ({
    sources: [tool('hammer', Primary), tool('saw', Primary), toolUser({ saw: undefined })],
  }),
  'choice-none': () => ({ sources: [toolUser({ tool: undefined })] }),
  'choice-none-for-list'() {
    class User {
      @Autowired(listOf(Tool)) list!: Tool[];
      @Autowired(mapOf(Tool)) map!: Map<string, Tool>;
    }
    return { sources: [User], act: (context) => expect(context.getBean(User)).toEqual({ list: [], map: new Map() }) };
  },
  'choice-optional'() {
    class User {
      @Autowired({ required: false }) tool?: Tool;
      @Autowired(listOf(Tool), { required: false }) list!: Tool[];
      @Autowired({ required: false }) setTool(_tool: Tool) {
        log('setter called');
      }
      @PostConstruct report() {
        trace.push(`tool=${this.tool}`, `list=${namesOf(this.list)}`);
      }
    }
    return { sources: [User] };
  },
  'choice-list-and-map'() {
    class User {
      @Autowired(listOf(Tool)) list!: Tool[];
      @Autowired(mapOf(Tool)) map!: Map<string, Tool>;
      @PostConstruct report() {
        trace.push(`list=${namesOf(this.list)}`, `mapKeys=[${[...this.map.keys()].join(', ')}]`);
      }
    }
    return { sources: [tool('plain'), tool('second', Order(2)), tool('main', Primary), tool('first', Order(1)), User] };
  },
  'choice-list-and-self'() {
    class Composite extends Tool {
      readonly name = 'composite';
      @Autowired(listOf(Tool)) list!: Tool[];
      @PostConstruct report() {
        log(`list=${namesOf(this.list)}`);
      }
    }
    return { sources: [tool('hammer'), Composite, tool('saw')] };
  },
  'bean-lite-mode'() {
    class Pair {
      constructor(
        readonly left: Dep,
        readonly right: Dep,
      ) {
        log('new Pair');
      }
    }
    class Lite {
      @Bean() dep(): Dep {
        return new Dep();
      }
      @Bean() pair(): Pair {
        return new Pair(this.dep(), this.dep());
      }
    }
    return {
      sources: [Lite],
      act(context) {
        const { left, right } = context.getBean(Pair);
        trace.push(`left is right: ${left === right}`, `left is the bean: ${left === context.getBean(Dep)}`);
      },
    };
  },
  'bean-inferred-destroy'() {
    class Config {
      @Bean() a() {
        return { close: logs('a.close') };
      }
      @Bean() b() {
        return { shutdown: logs('b.shutdown') };
      }
      @Bean({ destroyMethod: '' }) c() {
        return { close: logs('c.close') };
      }
    }
    class D {
      close = logs('d.close');
    }
    return { sources: [Config, D] };
  },
  'event-listeners'() {
    class FixtureError extends Error {}
    class Note {
      constructor(readonly text: string) {}
    }
    class Listener2 {
      @EventListener() @Order(2) on({ text }: Note) {
        log(`listener2 ${text}`);
      }
    }
    class Listener1 {
      @EventListener() @Order(1) on({ text }: Note) {
        log(`listener1 ${text}`);
        if (text === 'bad') throw new FixtureError();
      }
    }
    return {
      sources: [Listener2, Listener1],
      act(context) {
        try {
          for (const text of ['good', 'bad']) context.publishEvent(new Note(text));
        } catch (error) {
          log(`caller caught ${(error as Error).constructor.name}`);
        }
      },
    };
  },
};

describe.each(['refresh', 'refreshAsync'] as const)("Spring's traces, through %s", (refresh) => {
  test.each(traces.cases)('$id', async ({ id, expected, error }) => {
    trace = [];
    const { sources, act } = scenarios[id]();
    const context = contextOf(sources);
    const run = async (): Promise<void> => {
      await context[refresh]();
      log('-- refreshed');
      act?.(context);
      log('-- close');
      await context.close();
    };

    if (error === undefined) await run();
    else await expect(run()).rejects.toBeInstanceOf((beanery as any)[error.root]);

    expect(trace).toEqual(expected);
  });
});

test.each(names.cases)('a class called $className is the bean $expected', ({ className, expected }) => {
  const type = Object.defineProperty(class {}, 'name', { value: className });
  Component()(type);

  expect(start([type]).getBeanDefinitionNames()).toEqual([expected]);
});
