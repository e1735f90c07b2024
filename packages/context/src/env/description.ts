// @lazy-part values
import { BeansException } from '@beanery/core';
import { isSecret, looksSecret, MASK, maskValue } from './secrets';
import { canonicalKey } from './sources/keys';
import type { Layer, Setting } from './sources/layer';
import { Branch, replacedListOf } from './values/branch';
import { Expansion } from './values/expansion';
import { asText, Resolution, type RandomValues } from './values/resolution';
import { TEXT } from './values/wanted';

/** One key of an environment's `describe()`. */
export interface PropertyDescription {
  readonly key: string;
  /** The value, with its placeholders replaced and its secrets masked. */
  readonly value: string;
  readonly origin: string;
  /** The values of weaker sources that this one hides, strongest first. It is absent when there are none. */
  readonly shadows?: readonly ShadowedValue[];
}

/** A value that does not count, because a stronger source sets the same key. */
export interface ShadowedValue {
  /** The value as it is written, with its secrets masked. */
  readonly value: string;
  readonly origin: string;
}

/** `usedKeys` are those that lookups have read, by their canonical spelling. */
export function describeProperties(
  layers: readonly Layer[],
  usedKeys: ReadonlyMap<string, string>,
  randomValues: RandomValues,
): PropertyDescription[] {
  const total = Expansion.ofManyValues();
  const newResolution = (): Resolution =>
    new Resolution({ layers, onFound: () => {}, lenient: true, total, randomValues });
  const descriptions = keysToList(layers, usedKeys).flatMap((key): PropertyDescription[] => {
    const setting = new Branch(key, layers).setting();
    if (setting === undefined) return [];
    const value = isSecret(key, setting) ? MASK : shownValue(key, setting, newResolution());
    const shadows = shadowedBy(setting, key, layers, value === MASK);
    return [{ key, value, origin: setting.origin, ...(shadows.length > 0 && { shadows }) }];
  });
  // This comes last, so that no time goes into it when a limit is exceeded.
  return descriptions.map((description) => ({ ...description, value: maskValue(description.value) }));
}

function keysToList(layers: readonly Layer[], usedKeys: ReadonlyMap<string, string>): string[] {
  const keys = new Map(usedKeys);
  const usedOrigins = new Set([...usedKeys.values()].map((key) => new Branch(key, layers).setting()?.origin));
  for (const layer of layers.filter((layer) => layer.isFile || !layer.holdsVariables)) {
    for (const { key, origin } of layer.settings()) {
      if (layer.holdsVariables && usedOrigins.has(origin)) continue;
      const listed = replacedListOf(key, layer, layers) ?? key;
      keys.set(canonicalKey(listed), listed);
    }
  }
  return [...keys.values()].sort();
}

function shownValue(key: string, setting: Setting, resolution: Resolution): string {
  let value: unknown;
  try {
    value = resolution.read(key, TEXT);
  } catch (error) {
    // A bad value is reported where it is used, and a description shows it as written.
    if (!(error instanceof BeansException) || error.problems[0].code === 'limit-exceeded') throw error;
    value = setting.value;
  }
  return resolution.isSecret ? MASK : asText(value);
}

/** Whatever a secret hides is likely to be a secret too. */
function shadowedBy(winner: Setting, key: string, layers: readonly Layer[], isWinnerSecret: boolean): ShadowedValue[] {
  const position = layers.findIndex((layer) => layer.find(key) !== undefined);
  const weaker = layers.slice(position + 1);
  // A file that is read in two places has the same origin in both.
  const byOrigin = new Map<string, ShadowedValue>();
  for (const settings of weaker.map((layer) => hiddenIn(layer, key, layers[position]))) {
    const origin = settings[0]?.origin;
    if (origin === undefined || origin === winner.origin) continue;
    const value = isWinnerSecret ? MASK : settings.map((setting) => asWritten(key, setting)).join(',');
    byOrigin.set(origin, { value, origin });
  }
  return [...byOrigin.values()];
}

/** A list comes whole from one source, so its last element also hides the rest of a longer list. */
function hiddenIn(layer: Layer, key: string, winner: Layer): Setting[] {
  const [, list, index] = /^(.*)\[(\d+)\]$/.exec(key) ?? [];
  const isLast = list !== undefined && winner.find(`${list}[${Number(index) + 1}]`) === undefined;
  return isLast && layer.find(list) === undefined && layer.find(key) !== undefined
    ? layer.settingsAt(list).slice(Number(index))
    : layer.settingsAt(key);
}

function asWritten(key: string, setting: Setting): string {
  if (isSecret(key, setting)) return MASK;
  const text = asText(setting.value);
  // The default in `${DB_PASSWORD:hunter2}` is a secret.
  return text.includes('${') && looksSecret(text) ? MASK : maskValue(text);
}
