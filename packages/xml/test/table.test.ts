import { BeansException, Properties, Typed } from 'beanery';
import { contextOf } from './support';
import table from './tables/xml-beans.json';

let log: string[] = [];

class Node {
  @Typed(String) label: string | null = null;
  @Typed(String) text: string | null = null;
  @Typed(Number) count: number | null = null;
  @Typed(Boolean) flag: boolean | null = null;
  @Typed(Node) next: Node | null = null;
  @Typed(Node) other: Node | null = null;
  @Typed(Array) items: unknown[] | null = null;
  @Typed(Set) tags: Set<unknown> | null = null;
  @Typed(Map) map: Map<unknown, unknown> | null = null;
  @Typed(Properties) props: Properties | null = null;
  any: unknown = null;

  constructor() {
    log.push('new Node');
  }
  init() {
    log.push(`${this.label}.init`);
  }
  start() {
    log.push(`${this.label}.start`);
  }
  stop() {
    log.push(`${this.label}.stop`);
  }
  cleanup() {
    log.push(`${this.label}.cleanup`);
  }
  fail() {
    log.push(`${this.label}.fail`);
    throw new Error('FixtureError');
  }
}

const labelled = (label: string | null) => Object.assign(new Node(), { label });

class Pair {
  constructor(
    readonly left: unknown,
    readonly right: unknown,
  ) {
    log.push('new Pair');
  }
}

class Factory {
  @Typed(String) prefix = '';

  constructor() {
    log.push('new Factory');
  }
  static create(label: string) {
    log.push('Factory.create');
    return labelled(label);
  }
  make(label: string) {
    log.push('Factory.make');
    return labelled(this.prefix + label);
  }
}

class NodeFactoryBean {
  @Typed(String) label: string | null = null;
  @Typed(Boolean) shared = true;

  constructor() {
    log.push('new NodeFactoryBean');
  }
  getObject() {
    log.push(`${this.label}.getObject`);
    return labelled(this.label);
  }
  isSingleton() {
    return this.shared;
  }
  init() {
    log.push(`${this.label}.factoryInit`);
  }
  cleanup() {
    log.push(`${this.label}.factoryCleanup`);
  }
}

class Tracer {
  @Typed(String) label = 'tracer';
  any: unknown = null;

  constructor() {
    log.push('new Tracer');
  }
  postProcessBeforeInitialization(bean: object, name: string) {
    log.push(`${this.label}.before(${name}:${bean.constructor.name})`);
    return bean;
  }
  postProcessAfterInitialization(bean: object, name: string) {
    log.push(`${this.label}.after(${name}:${bean.constructor.name})`);
    return bean;
  }
}

const classes = Object.fromEntries(
  [Node, Pair, Factory, NodeFactoryBean, Tracer].map((type) => [`fixtures.${type.name}`, type]),
);

function dump(value: any, ids: Map<object, number>): unknown {
  const each = (values: Iterable<unknown>) => [...values].map((element) => dump(element, ids));
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return each(value);
  if (value instanceof Set) return { $set: each(value) };
  if (value instanceof Map) return { $map: each(value) };
  if (!(`fixtures.${value.constructor.name}` in classes)) return { $props: value };
  if (ids.has(value)) return { $ref: ids.get(value) };
  const $id = ids.set(value, ids.size + 1).size;
  const fields = Object.entries(value).filter(([name, field]) => field != null && name !== 'shared');
  return {
    $id,
    $type: value.constructor.name,
    ...Object.fromEntries(fields.map(([name, field]) => [name, dump(field, ids)])),
  };
}

const isConstruction = (entry: string) => entry.startsWith('new ');
const withoutConstructions = (entries: string[]) => entries.filter((entry) => !isConstruction(entry));

test.each(table.cases as any[])('$id', async ({ files, profiles, get, expected }) => {
  log = [];
  const context = contextOf(files, { classes, profiles, strict: false, logger: { warn() {}, error() {} } });
  if (expected.error) {
    expect(() => context.refresh()).toThrow(BeansException);
    await context.close();
    if (expected.log) expect(withoutConstructions(log)).toEqual(withoutConstructions(expected.log));
    return;
  }

  context.refresh();
  log.push('-- refreshed');
  const ids = new Map();
  const beans = get.map((name: string) => {
    log.push(`-- get ${name}`);
    try {
      return dump(context.getBean(name), ids);
    } catch (error) {
      if (error instanceof BeansException) return { $error: true };
      throw error;
    }
  });
  const definitions = context.getBeanDefinitionNames();
  const aliased = definitions.map((name) => [name, context.getAliases(name).sort()] as const);
  const aliases = Object.fromEntries(aliased.filter(([, names]) => names.length > 0));
  log.push('-- close');
  await context.close().catch(() => undefined);

  expect({ definitions, aliases, beans, log: withoutConstructions(log) }).toEqual({
    ...expected,
    log: withoutConstructions(expected.log),
  });
  expect(log.filter(isConstruction).sort()).toEqual(expected.log.filter(isConstruction).sort());
});
