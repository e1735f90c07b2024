import type { ProblemDraft } from '@beanery/core';
import type { CheckResult } from '@beanery/core/spi';
import { nearestNames } from '@beanery/support';
import type { Environment } from '../environment';
import { camelCase, canonicalKey, childKey, indexIn, segmentsOf, variableNamesOf } from '../sources/keys';
import type { Layer, Setting } from '../sources/layer';
import { ARGUMENTS } from '../sources/standard-sources';
import { replacedListOf } from '../values/branch';
import { isBlank } from '../values/wanted';

const MOST_WARNINGS = 50;

/** A bound class: its prefix, and the fields of each object under it by canonical key. */
export interface Claim {
  readonly bean: string;
  readonly className: string;
  readonly prefix: string;
  readonly fields: ReadonlyMap<string, readonly string[]>;
  /** This holds the canonical keys of the fields that already have an error. */
  readonly failedKeys: ReadonlySet<string>;
}

/**
 * Warns of the keys in files and flags that are under a claimed prefix and that nothing has read. Mounted secrets are
 * left out, because an application also opens some of them as files. The keys of `config/` on the class path give
 * hints, because an application may keep files for other readers there.
 */
export function checkUnknownKeys(environment: Environment, claims: readonly Claim[]): CheckResult {
  // A class with no prefix is left out, since every key of the application would count as its own.
  const prefixed = claims.filter(({ prefix }) => prefix !== '').sort((a, b) => b.prefix.length - a.prefix.length);
  if (prefixed.length === 0) return {};
  const layers = environment.layers();
  const unknownIn = (layer: Layer): Unknown[] => {
    const find = layer.holdsVariables ? unknownVariables : unknownKeys;
    return find(layer, environment, prefixed).filter((found) => !isAccountedFor(found, layer, layers));
  };
  const hinted = new Set(environment.hasReadFiles ? environment.files.layersOf('classPathConfig') : []);
  const warned = layers.filter((layer) => (layer.isFile || layer.name === ARGUMENTS) && !hinted.has(layer));
  return { warnings: problemsFor(warned.flatMap(unknownIn)), hints: problemsFor([...hinted].flatMap(unknownIn)) };
}

function problemsFor(unknown: readonly Unknown[]): ProblemDraft[] {
  const warnings = unknown.slice(0, MOST_WARNINGS).map(warningFor);
  if (unknown.length <= MOST_WARNINGS) return warnings;
  const message = `${unknown.length - MOST_WARNINGS} more keys match no field.`;
  return [...warnings, { code: 'unknown-key', message, fix: 'correct those above, and start again to see the rest.' }];
}

interface Unknown {
  readonly setting: Setting;
  readonly claim: Claim;
  /** Keys that it may be a misspelling of. */
  readonly nearest: () => string[];
}

/** Tells whether the key went unread because its field has an error, or a stronger source gives the field whole. */
function isAccountedFor({ setting, claim }: Unknown, layer: Layer, layers: readonly Layer[]): boolean {
  if (replacedListOf(setting.key, layer, layers) !== undefined) return true;
  const field = misshapenField(setting.key, claim);
  if (field === undefined) return false;
  const stronger = layers.slice(0, layers.indexOf(layer));
  return claim.failedKeys.has(canonicalKey(field)) || stronger.some((other) => other.find(field) !== undefined);
}

function unknownKeys(layer: Layer, { usedKeys }: Environment, claims: readonly Claim[]): Unknown[] {
  const prefixes = claims.map(({ prefix }) => canonicalKey(prefix));
  return [...layer.settings()].flatMap((setting) => {
    const key = canonicalKey(setting.key);
    if (usedKeys.has(key) || setting.isSecret) return [];
    const claim =
      claims[prefixes.findIndex((prefix) => key.startsWith(prefix) && /^[.[]?$/.test(key.charAt(prefix.length)))];
    if (claim === undefined || (claim.fields.has(key) && isBlank(setting.value))) return [];
    return { setting, claim, nearest: () => nearestKeys(setting.key, claim) };
  });
}

function unknownVariables(layer: Layer, { usedKeys }: Environment, claims: readonly Claim[]): Unknown[] {
  const used = new Set([...usedKeys.values()].flatMap((key) => [key, ...variableNamesOf(key)]));
  const starts = claims.map(({ prefix }) => variableNamesOf(prefix).map((name) => `${name}_`));
  return [...layer.settings()].flatMap((setting) => {
    const name = setting.key.toUpperCase();
    const claim = claims[starts.findIndex((names) => names.some((start) => name.startsWith(start)))];
    if (claim === undefined || setting.isSecret || used.has(name) || used.has(setting.key)) return [];
    const known = (): string[] =>
      (claim.fields.get(canonicalKey(claim.prefix)) ?? []).map(
        (field) => variableNamesOf(childKey(claim.prefix, field))[0],
      );
    return { setting, claim, nearest: () => nearestNames(name, known()) };
  });
}

/** Corrects the first segment that is not a field of the object it is in. */
function nearestKeys(key: string, { fields }: Claim): string[] {
  let nearest: string[] = [];
  let parent = '';
  for (const segment of segmentsOf(key)) {
    const names = fields.get(canonicalKey(parent));
    if (names !== undefined) nearest = nearestNames(camelCase(segment), names).map((name) => childKey(parent, name));
    parent = childKey(parent, segment);
  }
  return nearest;
}

/** Gives the key of the field that `key` treats as an object or a list, although it is something else. */
function misshapenField(key: string, { fields }: Claim): string | undefined {
  let parent = '';
  let isField = false;
  for (const segment of segmentsOf(key)) {
    const names = fields.get(canonicalKey(parent));
    const child = childKey(parent, segment);
    const isIndex = indexIn(segment) !== undefined;
    // The elements of a list or a map of objects have fields of their own.
    if (isField && !fields.has(canonicalKey(child)) && (isIndex || names === undefined)) return parent;
    isField = names?.some((name) => canonicalKey(name) === canonicalKey(segment)) ?? false;
    parent = child;
  }
  return undefined;
}

function warningFor({ setting, claim, nearest }: Unknown): ProblemDraft {
  const names = nearest();
  const warning = { code: 'unknown-key', bean: claim.bean, location: setting.origin };
  if (canonicalKey(setting.key) === canonicalKey(claim.prefix)) {
    const message = `${setting.key} has a value where ${claim.className} expects keys below it, and is ignored.`;
    return { ...warning, message, fix: 'set its fields; in YAML, put a space after each colon.' };
  }
  const field = misshapenField(setting.key, claim);
  if (field !== undefined) {
    const given = setting.key.startsWith('[', field.length) ? 'a list' : 'keys below it';
    const message = `${setting.key} is ignored: the field for ${field} in ${claim.className} does not take ${given}.`;
    return {
      ...warning,
      message,
      fix: `write ${field} in the shape of its field; in YAML, check the indentation and dashes.`,
    };
  }
  return {
    ...warning,
    message: `${setting.key} matches no field of ${claim.className}, and is ignored.`,
    nearMisses: names.map((name) => ({ name })),
    fix:
      names.length > 0
        ? `write ${names[0]}, or remove the key.`
        : 'remove the key, or add a field with an initial value or @Typed. A Map or an empty object takes any keys.',
  };
}
