import { nearestNames } from '@beanery/support';
import type { ConstructorArgument } from '../api/bean-definition';
import { InjectionPoint } from '../api/extension-points';
import { isToken, type Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import {
  beanTypeOf,
  parameterSitesOf,
  type InjectionSite,
  type Point,
  type Signature,
} from '../classes/injection-sites';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { RuntimeBeanReference } from '../definition/value-specs';
import { NONE } from './bean-node';
import { choose } from './candidates';
import { linkSite } from './link-site';
import { linkSpecifiedArgument, valueTypeOf } from './link-values';
import type { Linker } from './linker';
import { ABSENT, type NodeProblem, type ValueSource } from './links';
import { lookupProblem } from './lookup-problems';

/**
 * Gives one source for each parameter: the definition's own argument if it has one, otherwise what the parameter asks
 * for.
 */
export function linkArguments(
  linker: Linker,
  signature: Signature,
  callable: object | undefined,
  sites: readonly InjectionSite[] = parameterSitesOf(signature),
): ValueSource[] {
  const explicit = GenericBeanDefinition.hasArguments(linker.node.definition)
    ? placeArguments(linker, sites, callable)
    : NONE;
  const sources: ValueSource[] = [];
  for (let index = 0; index < Math.max(sites.length, explicit.length); index++) {
    const site: InjectionSite | undefined = sites[index];
    const argument: ConstructorArgument | undefined = explicit[index];
    if (argument === undefined) {
      sources.push(site === undefined ? ABSENT : linkParameter(linker, site, index));
      continue;
    }
    const point: Point = {
      role: 'parameter',
      owner: signature.owner,
      member: signature.member,
      index,
      source: argument.source,
    };
    sources.push(linkSpecifiedArgument(linker, point, argument.value, argument.type ?? site?.emitted));
  }
  if (signature.inject !== undefined && sources.length < signature.requiredCount) {
    linker.warn({
      code: 'short-inject-list',
      message: `${linker.subject} lists ${sources.length} dependencies for ${signature.requiredCount} parameters, so the rest are undefined.`,
      fix: 'list every parameter, with optional(Key) if need be, or give the rest default values.',
    });
  }
  while (sources.at(-1) === ABSENT) sources.pop();
  return sources;
}

function linkParameter(linker: Linker, site: InjectionSite, position: number): ValueSource {
  const unprovided = unprovidedInterfaceAt(linker, site);
  if (site.isExplicit || (linker.hasKey(site) && unprovided === undefined))
    return linkSite(linker, site, 'constructor');
  if (site.hasDefault) return ABSENT;
  // These two are left by an import that went wrong. Any other may be meant for the arguments of `getBean`.
  if (site.hasMetadata && site.declared === undefined && (site.emitted === undefined || site.emitted === Function))
    return linker.fail(linker.unknownType(site), site);
  const { links } = linker;
  const problem = { ...(unprovided ?? linker.unknownType(site)), point: site };
  if (linker.node.definition.reflector !== undefined) problem.fix = `add a <constructor-arg> for it, or ${problem.fix}`;
  links.openArguments = [...links.openArguments, { position, problem }];
  if (linker.node.scope === 'prototype')
    linker.leaveUnchecked(site, 'it has no key, so getBean must be given an argument for it');
  return ABSENT;
}

/** An interface that no bean has may describe the data that `getBean` gives to a prototype, as it may without an index. */
function unprovidedInterfaceAt(linker: Linker, { declared }: InjectionSite): NodeProblem | undefined {
  if (linker.node.scope !== 'prototype' || declared?.shape !== 'bean' || !isToken(declared.rawKey)) return undefined;
  const { catalog } = linker.context;
  const query = { key: declared.key as Class, alias: declared.alias, asker: linker.node };
  const choice = choose(catalog, query);
  const isProvided = choice.node !== undefined || choice.isAmbiguous || query.key === InjectionPoint;
  return isProvided ? undefined : lookupProblem(catalog, query, choice, linker.subject, linker.context.problemCount);
}

/**
 * Gives the definition's arguments by position: first those with an index, then with a name, then with a type, then the
 * rest.
 */
function placeArguments(
  linker: Linker,
  sites: readonly InjectionSite[],
  callable: object | undefined,
): ConstructorArgument[] {
  const { definition } = linker.node;
  const placed: ConstructorArgument[] = [];
  let unplaced = [...GenericBeanDefinition.argumentsOf(definition)];
  const parameters = callable && definition.reflector?.parametersOf(callable);
  const fail = ({ source }: ConstructorArgument, message: string, fix: string): void => {
    linker.fail({ code: 'bad-arguments', message: `${linker.subject} ${message}`, location: source?.location, fix });
  };
  /** Places those for which `positionOf` gives no -1. */
  const place = (positionOf: (argument: ConstructorArgument) => number): void => {
    unplaced = unplaced.filter((argument) => {
      const position = positionOf(argument);
      if (position < 0) return true;
      if (placed[position] !== undefined) {
        fail(argument, `is given two arguments for parameter ${position + 1}.`, 'remove one of them.');
      } else if (parameters !== undefined && !parameters.hasRest && position >= parameters.names.length) {
        const message = `is given argument ${position + 1}, but takes only ${parameters.names.length}.`;
        fail(argument, message, 'remove the argument.');
      } else {
        placed[position] = argument;
      }
      return false;
    });
  };
  const freeSite = (accepts: (site: InjectionSite) => boolean): number =>
    sites.findIndex((site, at) => !placed[at] && accepts(site));

  place(({ index }) => index ?? -1);
  place(({ name }) => (name === undefined ? -1 : (parameters?.names.indexOf(name) ?? -1)));
  for (const argument of unplaced) {
    const { name } = argument;
    if (name === undefined) continue;
    const [nearest] = nearestNames(name, parameters?.names.filter((known) => known !== undefined) ?? []);
    const fix = nearest ? `did you mean "${nearest}"?` : 'give the argument by index.';
    fail(argument, `has no parameter named "${name}".`, fix);
  }
  unplaced = unplaced.filter(({ name }) => name === undefined);
  place(({ type }) => (type === undefined ? -1 : freeSite((site) => fits(site, type))));

  // As in Spring, beans that are out of order find their parameters by type.
  const inOrder = sites.filter((_, at) => !placed[at]);
  const suits = ({ value }: ConstructorArgument, site: InjectionSite | undefined): boolean | undefined =>
    site && suitsType(linker, value, site.emitted);
  if (unplaced.some((argument, at) => suits(argument, inOrder[at]) === false)) {
    place((argument) => freeSite((site) => suits(argument, site) === true));
  }
  let next = 0;
  place(() => {
    while (placed[next] !== undefined) next++;
    return next;
  });
  return placed;
}

/** Tokens such as `Integer` stand for a number. */
function fits({ emitted }: InjectionSite, type: unknown): boolean {
  return emitted === type || (emitted === Number && isToken(type) && valueTypeOf(type) !== undefined);
}

/** Whether a reference or an inner bean is of a parameter's type; `undefined` when either type is unknown. */
function suitsType(linker: Linker, value: unknown, emitted: unknown): boolean | undefined {
  if (valueTypeOf(emitted) === undefined && beanTypeOf(emitted) === undefined) return undefined;
  const isInner = value instanceof GenericBeanDefinition && value.factoryMethodName === undefined;
  const type =
    value instanceof RuntimeBeanReference
      ? choose(linker.context.catalog, { key: value.beanName, asker: linker.node }).node?.type
      : isInner && value.beanClass;
  return type ? classInfo(type).keys.includes(emitted as Class) : undefined;
}
