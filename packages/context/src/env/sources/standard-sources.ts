import { types } from 'node:util';
import { isObject, isPlainObject } from '@beanery/support';
import { checkDepth } from '../limits';
import { parseArguments } from './arguments';
import { canonicalKey, childKey } from './keys';
import type { Children } from './key-tree';
import { Layer, TableLayer, VariableLayer, type Setting } from './layer';
import type { PropertySource } from './property-source';

/** The name of the source that holds the flags. */
export const ARGUMENTS = 'args';

const SERVICE_LINK_FIX =
  'Kubernetes sets this variable for a Service of that name. Set it yourself, or give the pod enableServiceLinks: false.';

/** Properties given in code, flat or nested. Numbers and booleans count as their text; `null` sets nothing. */
export type PropertyTable = Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;

/** A copy of the properties in an object or a `Map`, flat or nested. */
export const MapPropertySource: new (
  name: string,
  properties: PropertyTable,
) => Required<Omit<PropertySource, 'literal'>> = class MapPropertySource extends TableLayer {
  constructor(name: string, properties: PropertyTable) {
    super(name, flatten(properties, sourceOrigin(name)));
  }
};

export function tableLayer(name: string, properties: PropertyTable, origin: string): Layer {
  return new TableLayer(name, flatten(properties, origin));
}

export function argumentsLayer(args: readonly string[]): Layer {
  const settings = Array.from(parseArguments(args).options, ([key, values]): Setting => {
    const flag = { key, origin: `argument --${key}`, literal: true };
    if (values.length > 0) return { ...flag, value: values.join(',') };
    return { ...flag, value: 'true', fix: `write --${key}=value: a flag without = means true.` };
  });
  return new TableLayer(ARGUMENTS, settings);
}

export function variablesLayer(variables: Readonly<Record<string, string | undefined>>): Layer {
  const get = (key: string): Setting | undefined => {
    const value = Object.hasOwn(variables, key) ? variables[key] : undefined;
    if (value === undefined) return undefined;
    const fix = key.endsWith('_PORT') && String(value).startsWith('tcp://') ? SERVICE_LINK_FIX : undefined;
    return { key, value: String(value), origin: `environment variable ${key}`, literal: true, fix };
  };
  return new VariableLayer('env', { get, keys: () => Object.keys(variables) });
}

export function asLayer(source: PropertySource): Layer {
  return source instanceof Layer ? source : new CustomLayer(source);
}

function sourceOrigin(name: string): string {
  return `property source "${name}"`;
}

function flatten(properties: PropertyTable, origin: string): Setting[] {
  const settings: Setting[] = [];
  const visit = (value: unknown, key: string, path: readonly string[]): void => {
    if (value === undefined || value === null) return;
    checkDepth(path.length, `A value in ${origin}`);
    const children = Array.isArray(value)
      ? value.map((element, index): [string, unknown] => [`[${index}]`, element ?? ''])
      : isPlainObject(value)
        ? Object.entries(value)
        : undefined;
    if (children === undefined) settings.push({ key, value: asSettingValue(value), origin, path });
    else if (children.length === 0) settings.push({ key, value: Array.isArray(value) ? [] : '', origin, path });
    else children.forEach(([name, child]) => visit(child, childKey(key, name), [...path, name]));
  };
  for (const [key, value] of types.isMap(properties) ? properties : Object.entries(properties))
    visit(value, key, [key]);
  return settings;
}

/** A number given in a test then behaves as it will when it comes from a file. */
function asSettingValue(value: unknown): unknown {
  return isObject(value) ? value : String(value);
}

/** A user's source. Its values are asked for on every lookup, and its names once. */
class CustomLayer extends Layer {
  readonly #source: PropertySource;
  #names: TableLayer | undefined;

  constructor(source: PropertySource) {
    super(source.name);
    this.#source = source;
  }

  find(key: string): Setting | undefined {
    return this.#get(key) ?? this.#get(this.#index().find(key)?.key ?? canonicalKey(key), key);
  }

  childrenOf(key: string): Children | undefined {
    return this.#index().childrenOf(key);
  }

  settings(): Iterable<Setting> {
    return [...(this.#source.getPropertyNames?.() ?? [])].flatMap((key) => this.#get(key) ?? []);
  }

  #get(key: string, alreadyTried?: string): Setting | undefined {
    const value = key === alreadyTried ? undefined : this.#source.getProperty(key);
    if (value === undefined || value === null) return undefined;
    const origin = this.#source.getOrigin?.(key) ?? sourceOrigin(this.name);
    return { key, value: asSettingValue(value), origin, literal: this.#source.literal };
  }

  #index(): TableLayer {
    return (this.#names ??= new TableLayer(
      this.name,
      Array.from(this.#source.getPropertyNames?.() ?? [], (key) => ({ key, value: '', origin: '' })),
    ));
  }
}
