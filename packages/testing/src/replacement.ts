import { classDefinitionOf, defaultNameOf } from '@beanery/context/spi';
import {
  GenericBeanDefinition,
  type BeanDefinition,
  type Class,
  type Key,
  type ProblemDraft,
  type SourcePlace,
} from '@beanery/core';
import {
  classInfo,
  describeKey,
  exceptionFor,
  ordering,
  qualifiersIn,
  type BeanNode,
  type Container,
} from '@beanery/core/spi';
import { classOf } from '@beanery/support';

/** What may stand for a `T`: anything with its public members. */
export type Fake<T> = unknown extends T ? T : T extends (...args: never) => unknown ? T : { [K in keyof T]: T[K] };

export interface Replacement {
  readonly key: Key;
  readonly substitute: unknown;
  readonly site: SourcePlace;
}

/** Replaces nothing unless every replacement finds its bean. */
export function applyReplacements(container: Container, replacements: readonly Replacement[]): void {
  const { catalog, lookups } = container;
  const problems: ProblemDraft[] = [];
  const byBean = new Map<BeanNode, Replacement>();
  for (const replacement of replacements) {
    const { key, site } = replacement;
    const query = { key, reachesPrivate: true };
    const choice = lookups.choose(query);
    const problem = choice.node === undefined ? lookups.explain(query, choice) : refusal(container, choice.node);
    if (problem === undefined) {
      byBean.set(choice.node as BeanNode, replacement);
      continue;
    }
    const message = `replace(${describeKey(key)}) replaces nothing. ${problem.message}`;
    const fix = problem.code === 'ambiguous-bean' ? 'replace one of them by its name.' : problem.fix;
    problems.push({ code: problem.code, message, nearMisses: problem.nearMisses, location: site.location, fix });
  }
  if (problems.length > 0) throw exceptionFor(problems);
  for (const [original, replacement] of byBean) replace(catalog, original, replacement);
}

function refusal({ catalog, states }: Container, node: BeanNode): ProblemDraft | undefined {
  if (node.kind === 'builtIn') return undefined;
  if (catalog.named(node.name) !== node) {
    const message = `'${node.name}' belongs to a parent context, which other tests may share.`;
    return { code: 'bad-option', message, fix: 'make the parent with testContext too, and replace the bean there.' };
  }
  if (!states.of(node).ready) return undefined;
  const message = `'${node.name}' exists already, because a BeanDefinitionRegistryPostProcessor is it or needs it.`;
  return { code: 'bad-option', message, fix: 'leave that post-processor out of the sources.' };
}

function replace(catalog: Container['catalog'], original: BeanNode, { key, substitute, site }: Replacement): void {
  const definition = isWrittenAsClass(substitute)
    ? classDefinitionOf(substitute, site)
    : new GenericBeanDefinition({
        targetType: classOf(substitute),
        instanceSupplier: () => substitute,
        scope: 'singleton',
        source: site,
      });
  // The compiler has checked the substitute against the key alone, so it answers to no other type of the original.
  definition.implementedTypes = typeof key === 'string' ? original.keys : [key];
  takePlaceOf(original, definition);
  const name = original.kind === 'builtIn' ? defaultNameOf(key as Class) : original.beanName;
  if (typeof key !== 'string') explainLostKeys(catalog, original, key, site);
  catalog.replace(name, definition, definition.beanClass === undefined ? 'object' : 'defined');
}

/** A mock function has a prototype too, but is meant as the bean itself. */
function isWrittenAsClass(value: unknown): value is Class {
  return typeof value === 'function' && /^class\b/.test(Function.prototype.toString.call(value));
}

/** Whatever chose the original, and wherever it stood in a list, the same holds for its substitute. */
function takePlaceOf(original: BeanNode, definition: BeanDefinition): void {
  const { primary, fallback, qualifiers = [], autowireCandidate, defaultCandidate, lazyInit } = original.definition;
  const ofClass = original.type === undefined ? [] : qualifiersIn(classInfo(original.type).annotations);
  Object.assign(definition, { primary, fallback, autowireCandidate, defaultCandidate });
  definition.membership = original.declared.membership;
  definition.qualifiers = [...qualifiers, ...ofClass];
  definition.order = ordering.declaredOrderOf(original);
  definition.scope ??= original.scope;
  definition.lazyInit ??= lazyInit;
}

function explainLostKeys(
  { registry }: Container['catalog'],
  original: BeanNode,
  key: Class,
  source: SourcePlace,
): void {
  const kept = classInfo(key).keys;
  registry.skipped.push({
    name: original.beanName,
    keys: original.keys.filter((other) => !kept.includes(other)),
    source,
    reason: `is replaced, and now answers only to ${describeKey(key)}`,
    remedy: `replace it by its class or its name`,
  });
}
