// @lazy-part problems
import { nearestNames } from '@beanery/support';
import { localBeanName } from '../api/bean-module';
import { describeKey, isToken, type Class } from '../api/keys';
import type { ProblemRow } from '../api/problem';
import type { InjectionSite } from '../classes/injection-sites';
import type { SkippedBean } from '../definition/registry';
import { declaredTypes } from '../metadata/declared-types';
import { rawTypeOf } from '../metadata/generic-keys';
import { origins } from '../metadata/origins';
import type { BeanNode } from './bean-node';
import type { Catalog } from './catalog';
import type { Choice, Query } from './choice';
import type { NodeProblem } from './links';
import { privateBeanProblem } from './private-bean-problem';
import { describeQualifier, qualifiersOf } from './qualifiers';

/** Finding near misses reads every bean, so with thousands of problems only the first ones get them. */
const MOST_EXPLAINED = 50;
const FEWEST_CANDIDATES_NAMED = 3;
const MOST_INSTANTIATIONS_NAMED = 5;

export function rowOf(node: BeanNode, note?: string): ProblemRow {
  return { name: node.name, location: node.location, note };
}

/** Why `query` has no answer. `asker` is the subject of the message, such as `'checkout'`. */
export function lookupProblem(
  catalog: Catalog,
  query: Query,
  choice: Choice,
  asker?: string,
  problemsSoFar = 0,
): NodeProblem {
  const { key, qualifiers = [], alias } = query;
  const wanted =
    (typeof key === 'string'
      ? `a bean named '${key}'`
      : withArticle(alias ? `${alias} (${describeKey(key)})` : describeKey(key))) +
    (qualifiers.length > 0 ? ` qualified ${qualifiers.map(describeQualifier).join(' and ')}` : '');
  const need = asker === undefined ? `The lookup asks for ${wanted}` : `${asker} needs ${wanted}`;
  const name = typeof key === 'string' ? key : describeKey(key);

  const isExplained = problemsSoFar < MOST_EXPLAINED;
  if (choice.isAmbiguous) {
    const candidates = choice.candidates(isExplained ? Infinity : FEWEST_CANDIDATES_NAMED);
    const arePrimary = typeof key !== 'string' && candidates[0].definition.primary === true;
    return {
      code: 'ambiguous-bean',
      message: `${need}, and ${choice.count} ${arePrimary ? 'primary ' : ''}beans fit.`,
      wanted: { name, state: 'ambiguous' },
      nearMisses: candidates.map((node) => rowOf(node, node.type?.name)),
      fix: ambiguityFix(query, candidates, arePrimary),
    };
  }
  for (const level of catalog.lineage()) {
    const hidden = level.visibility && privateBeanProblem(level, query, need);
    if (hidden !== undefined) return hidden;
  }
  const misses = isExplained ? catalog.lineage().flatMap((level) => nearMissesOf(level, query)) : [];
  const remedy = misses.find((miss) => miss.remedy !== undefined)?.remedy;
  return {
    code: 'missing-bean',
    message: `${need}, but ${typeof key === 'string' ? 'there is none' : 'no active bean provides one'}.`,
    wanted: { name, state: 'missing' },
    nearMisses: misses.map(({ row }) => row),
    fix: `${remedy === undefined ? '' : `${remedy}, or `}${additionFix(query)}.`,
  };
}

export function withArticle(name: string): string {
  return `${/^[AEIO]|^U(?![sn]i|se|R)/.test(name) ? 'an' : 'a'} ${name}`;
}

function ambiguityFix({ key }: Query, candidates: readonly BeanNode[], arePrimary: boolean): string {
  if (typeof key === 'string') return `ask by type, or give each class a name of its own with @Component('...').`;
  // The token that an index has made for a type is not a value that the application could name.
  const isDeclared = isToken(key) && declaredTypes.of(key) !== undefined;
  const naming = isDeclared ? '@Qualifier(' : `qualified(${describeKey(key)}, `;
  const byName = `ask for one with ${naming}'${qualifierAmong(candidates)}')`;
  const all = isDeclared ? `${describeKey(key)}[]` : `listOf(${describeKey(key)})`;
  return arePrimary
    ? `leave @Primary on one of them, or ${byName}.`
    : `mark one @Primary, ${byName}, or take all with ${all}.`;
}

/** Gives a qualifier that picks one of `candidates`. A default name that several beans share would pick none. */
function qualifierAmong(candidates: readonly BeanNode[]): string {
  const node = candidates.find(({ registry, name }) => registry.namesakesOf(name) === undefined) ?? candidates[0];
  const isOnlyIts = (qualifier: unknown): qualifier is string =>
    typeof qualifier === 'string' &&
    candidates.every((other) => other === node || !qualifiersOf(other).includes(qualifier));
  const hasOwnName = node === candidates[0];
  return (
    (hasOwnName ? undefined : qualifiersOf(node).find(isOnlyIts)) ?? localBeanName(node.name, node.declared.membership)
  );
}

function additionFix({ key, qualifiers = [] }: Query): string {
  if (typeof key === 'string') return `define a bean named '${key}'`;
  if (qualifiers.length > 0) return `add ${withArticle(describeKey(key))} with that qualifier`;
  if (isToken(key) && declaredTypes.of(key) !== undefined) return `add a bean that implements ${describeKey(key)}`;
  return isToken(key)
    ? `add a bean with @Implements(${describeKey(key)})`
    : `make ${describeKey(key)} a scanned or registered component, or return one from a @Bean method`;
}

interface NearMiss {
  readonly row: ProblemRow;
  readonly remedy?: string;
}

function nearMissesOf(catalog: Catalog, query: Query): NearMiss[] {
  const { key } = query;
  const skipped = catalog.registry.skipped.filter((bean) =>
    typeof key === 'string' ? bean.name === key : bean.keys.includes(key),
  );
  return [
    ...skipped.map(skippedMiss),
    ...(typeof key === 'string' ? missesByName(catalog, key) : missesByType(catalog, key, query)),
  ];
}

function skippedMiss({ name, source, reason, remedy }: SkippedBean): NearMiss {
  return { row: { name, location: source?.location, note: reason }, remedy };
}

function missesByName(catalog: Catalog, name: string): NearMiss[] {
  const { registry } = catalog;
  const definition = registry.definitions.get(registry.canonicalName(name));
  if (definition?.abstract === true) {
    return [
      { row: { name, location: definition.source?.location, note: 'is abstract' }, remedy: 'refer to a child of it' },
    ];
  }
  const plain = name.startsWith('&') ? catalog.named(name.slice(1)) : undefined;
  if (plain !== undefined) return [{ row: rowOf(plain, 'is not a FactoryBean'), remedy: 'drop the "&"' }];
  return nearestNames(name, [...registry.names, ...catalog.objects.keys()]).map((near) => ({
    row: { name: near, location: catalog.named(near)?.location, note: 'has a similar name' },
    remedy: `ask for '${near}'`,
  }));
}

function missesByType(catalog: Catalog, key: Class, query: Query): NearMiss[] {
  const excluded = catalog.ofType(key).filter((node) => node !== query.asker);
  const twins = [...catalog.types].filter((type) => type !== key && type.name === key.name);
  const untyped = catalog.nodes.filter((node) => node.keys.length === 0 && node.definitionProblems.length === 0);
  return [
    ...excluded.map((node) => ({
      row: rowOf(node, whyPassedOver(node, query)),
    })),
    ...otherInstantiationsOf(catalog, key),
    ...twins.flatMap((twin) =>
      catalog.ofType(twin).map((node) => ({
        row: rowOf(
          node,
          `is a different ${key.name}, from ${origins.fileOf(twin) ?? 'another module or another copy of it'}`,
        ),
        remedy: `import ${key.name} from one place everywhere`,
      })),
    ),
    ...untyped.map((node) => ({
      row: rowOf(node, 'has no declared type, so it is injectable by name only'),
      remedy: `declare the type of '${node.name}' with ${node.kind === 'product' ? `static objectType = ${key.name}` : `@Bean(${key.name})`}`,
    })),
  ];
}

function whyPassedOver({ definition }: BeanNode, { qualifiers = [] }: Query): string {
  if (definition.autowireCandidate === false) return 'is no autowire candidate';
  return qualifiers.length > 0
    ? 'has the type, but not the qualifier'
    : 'is no default candidate, so it needs a qualifier';
}

function otherInstantiationsOf(catalog: Catalog, key: Class): NearMiss[] {
  const raw = rawTypeOf(key);
  const fitting = new Set(catalog.ofType(key));
  const others = raw === undefined ? [] : catalog.ofType(raw).filter((node) => !fitting.has(node));
  return others.slice(0, MOST_INSTANTIATIONS_NAMED).map((node) => {
    const offered = node.keys.filter((each) => rawTypeOf(each) === raw).map(describeKey);
    return { row: rowOf(node, `is ${offered.map(withArticle).join(' and ')}`) };
  });
}

/** Explains an injection point that has neither a key nor a usable emitted type. */
export function unknownTypeProblem(asker: string, site: InjectionSite, where: string): NodeProblem {
  const [cause, fix] = unknownTypeCause(site);
  return {
    code: 'unknown-type',
    message: `${asker} does not say what to inject into ${where}: ${cause}.`,
    wanted: { name: '?', state: 'unknown type' },
    fix,
  };
}

function unknownTypeCause({ emitted, hasMetadata, dependency, role, declared }: InjectionSite): [string, string] {
  if (declared?.refusal !== undefined) return [declared.refusal.cause, declared.refusal.fix];
  const naming = (key: string): string => (role === 'field' ? `@Autowired(${key})` : `inject: [${key}]`);
  if (dependency.shape !== 'bean' || dependency.key !== undefined || (hasMetadata && emitted === undefined)) {
    return [
      'its type was undefined when the class was decorated, which an import cycle causes, often through a barrel file',
      `name it late, with ${naming('() => Key')} and the type Ref<Key>, or break the import cycle.`,
    ];
  }
  if (!hasMetadata) {
    return [
      'no type metadata was emitted. tsx, esbuild and standard decorators emit none, nor does a class without a decorator',
      `name the key with ${naming('Key')}, or compile a decorated class with emitDecoratorMetadata.`,
    ];
  }
  if (emitted === Function) {
    return [
      'its type was emitted as Function, which "import type" of a class or a function type causes',
      `import the class without "type", or name a key with ${naming('Key')}.`,
    ];
  }
  if (emitted === Object) {
    return [
      'its type was emitted as Object. That is an interface, a union, an "import type", a class from an import cycle, ' +
        'or, for a transpile-only compiler, a token declared in the same file',
      `import a token or class of the type's name from another file, or name the key with ${naming('Key')} (in an import cycle, ${naming('() => Key')}).`,
    ];
  }
  const name = (emitted as { name?: string } | null)?.name ?? 'a value';
  const collector = ({ Array: 'listOf', Set: 'setOf', Map: 'mapOf', Promise: 'provider' } as Record<string, string>)[
    name
  ];
  return collector === undefined
    ? [
        `${name} is not a bean type`,
        `give it a value with @Value('\${key}') or ${naming("value('${key}')")}, or name a token.`,
      ]
    : [`the compiler emits only ${name}, not what it holds`, `name the key with ${naming(`${collector}(Key)`)}.`];
}
