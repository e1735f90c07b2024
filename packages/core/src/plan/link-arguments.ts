import type { ConstructorArgument } from '../api/bean-definition';
import { isToken } from '../api/keys';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { parameterSitesOf, type InjectionSite, type Point, type Signature } from '../definition/injection-sites';
import { nearestNames } from '../diagnostics/nearest';
import { ABSENT, type Source } from './bean-node';
import { linkSite } from './link-members';
import { ValueLinker, valueTypeOf } from './link-values';
import type { Linker } from './linker';

/** One source for each parameter: the definition's own argument if it has one, otherwise what the parameter asks for. */
export function linkArguments(linker: Linker, signature: Signature, callable: object | undefined): Source[] {
  const sites = parameterSitesOf(signature);
  const explicit = placeArguments(linker, sites, callable);
  const sources: Source[] = [];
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
    const type = valueTypeOf(argument.type ?? site?.emitted);
    sources.push(new ValueLinker(linker, point, 'constructor').specified(argument.value, type));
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

function linkParameter(linker: Linker, site: InjectionSite, position: number): Source {
  if (site.isExplicit || linker.hasKey(site)) return linkSite(linker, site, 'constructor');
  if (site.hasDefault) return ABSENT;
  // These two are left by an import that went wrong. Any other may be meant for the arguments of `getBean`.
  if (site.hasMetadata && (site.emitted === undefined || site.emitted === Function))
    return linker.fail(linker.unknownType(site), site);
  const { links } = linker;
  links.openArguments = [...links.openArguments, { position, fault: { ...linker.unknownType(site), point: site } }];
  if (linker.node.scope === 'prototype')
    linker.leaveUnchecked(site, 'it has no key, so getBean must be given an argument for it');
  return ABSENT;
}

/** The definition's arguments by position: first those with an index, then with a name, then with a type, then the rest. */
function placeArguments(
  linker: Linker,
  sites: readonly InjectionSite[],
  callable: object | undefined,
): ConstructorArgument[] {
  const { definition } = linker.node;
  const placed: ConstructorArgument[] = [];
  const given = [...GenericBeanDefinition.argumentsOf(definition)];
  if (given.length === 0) return placed;
  const parameters = callable && definition.reflector?.parametersOf(callable);
  const rank = ({ index, name, type }: ConstructorArgument): number =>
    [index, name, type, 0].findIndex((how) => how !== undefined);

  for (const argument of given.sort((left, right) => rank(left) - rank(right))) {
    const { index, name, type, source } = argument;
    const fail = (message: string, fix: string): void => {
      linker.fail({ code: 'bad-arguments', message: `${linker.subject} ${message}`, location: source?.location, fix });
    };
    let position = index ?? (name === undefined ? -1 : (parameters?.names.indexOf(name) ?? -1));
    if (position < 0 && name !== undefined) {
      const [nearest] = nearestNames(name, parameters?.names.filter((known) => known !== undefined) ?? []);
      fail(`has no parameter named "${name}".`, nearest ? `did you mean "${nearest}"?` : 'give the argument by index.');
      continue;
    }
    if (position < 0 && type !== undefined) position = sites.findIndex((site, at) => !placed[at] && fits(site, type));
    if (position < 0) for (position = 0; placed[position] !== undefined;) position++;

    if (placed[position] !== undefined) {
      fail(`is given two arguments for parameter ${position + 1}.`, 'remove one of them.');
    } else if (parameters !== undefined && !parameters.hasRest && position >= parameters.names.length) {
      fail(`is given argument ${position + 1}, but takes only ${parameters.names.length}.`, 'remove the argument.');
    } else {
      placed[position] = argument;
    }
  }
  return placed;
}

/** Tokens such as `Integer` stand for a number. */
function fits({ emitted }: InjectionSite, type: unknown): boolean {
  return emitted === type || (emitted === Number && isToken(type) && valueTypeOf(type) !== undefined);
}
