import type { BeanScope, Class, Logger } from '@beanery/core';
import { assertKnownOptions, badArgument } from '@beanery/core/spi';
import { hasMethod, isClass, isObject, isPlainObject } from '@beanery/support';
import type { EnvironmentOptions, PropertySourceEntry } from '../env/environment';
import { badSource, isModule, type Source } from '../reader/sources';
import type { ApplicationContext } from './application-context';

/** The options of every context. */
export interface ContextOptions extends Omit<EnvironmentOptions, 'parent'> {
  /**
   * Sources such as a secret manager. They are weaker than `env` and stronger than files, and a later one beats an earlier
   * one. A function is called when the files have been read, and before profiles and conditions are decided.
   * The values are literal text, and are masked whatever their keys.
   */
  readonly propertySources?: readonly PropertySourceEntry[];
  /** This context sees its beans, properties and messages, and sends its events to it. */
  readonly parent?: ApplicationContext;
  /** The folders that `classpath:` and qualified names start from. Default: those of the calling file's package. */
  readonly classPath?: string | readonly string[];
  /** Classes by the qualified names that XML files and pointcuts call them. */
  readonly classes?: Readonly<Record<string, Class>>;
  /** Loads scanned files in place of Node. Under vitest, pass `(file) => import(file)`. */
  readonly importModule?: (file: string) => Promise<unknown>;
  /** Default: `console`. */
  readonly logger?: Logger;
  /** Scopes of your own by name, as `registerScope` takes them. `undefined` declares one that `openScope` opens. */
  readonly scopes?: Readonly<Record<string, BeanScope | undefined>>;
  /** Makes warnings errors. */
  readonly strict?: boolean;
  /** Makes singletons lazy unless they say otherwise. They are still validated. */
  readonly lazyInit?: boolean;
  /** Starts the singletons that do not depend on each other together. A number limits how many. */
  readonly concurrentStart?: boolean | number;
  /** Lets a later definition replace an earlier one of the same name. */
  readonly allowBeanDefinitionOverriding?: boolean;
  /** `false` makes a cycle through a singleton's field a problem too. */
  readonly allowCircularReferences?: boolean;
}

/** Any number of sources, and then the options if there are any. */
export type ContextArguments = readonly Source[] | readonly [...Source[], ContextOptions | undefined];

type Expectation = readonly [description: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const FLAG: Expectation = ['true or false', (value) => typeof value === 'boolean'];
const TEXTS: Expectation = ['a list of strings', (value) => [value].flat().every(isText)];
const TABLE: Expectation = ['an object', (value) => isObject(value) && !Array.isArray(value)];

const EXPECTED: Readonly<Record<keyof ContextOptions, Expectation>> = {
  profiles: TEXTS,
  properties: TABLE,
  env: TABLE,
  propertySources: ['a list of property sources or functions', Array.isArray],
  args: ['a list of strings', (value) => Array.isArray(value) && value.every(isText)],
  parent: ['an application context', (value) => hasMethod(value, 'getBeanFactory')],
  classPath: TEXTS,
  classes: ['an object of classes', (value) => isObject(value) && Object.values(value).every(isClass)],
  importModule: ['a function', (value) => typeof value === 'function'],
  logger: ['an object with warn() and error()', (value) => hasMethod(value, 'warn') && hasMethod(value, 'error')],
  scopes: TABLE,
  strict: FLAG,
  lazyInit: FLAG,
  concurrentStart: [
    'true, false or a whole number above 0',
    (value) => typeof value === 'boolean' || value === Infinity || (Number.isInteger(value) && Number(value) > 0),
  ],
  allowBeanDefinitionOverriding: FLAG,
  allowCircularReferences: FLAG,
};

export function splitArguments(args: ContextArguments): { sources: readonly Source[]; options: ContextOptions } {
  const last = args.at(-1);
  // A lone undefined is more likely a class from an import cycle than absent options.
  if (!isPlainObject(last) && (last !== undefined || args.length < 2))
    return { sources: args as Source[], options: {} };
  const options = last ?? {};
  if (isModule(options)) throw badSource(options);
  assertKnownOptions('A context', options, Object.keys(EXPECTED));
  for (const [name, value] of Object.entries(options)) {
    const [description, holds] = EXPECTED[name as keyof ContextOptions];
    if (value === undefined || holds(value)) continue;
    throw badArgument(`The option "${name}" is not ${description}.`, `pass ${description}, or leave it out.`);
  }
  return { sources: args.slice(0, -1) as Source[], options };
}
