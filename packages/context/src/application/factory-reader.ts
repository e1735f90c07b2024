// @lazy-part factory-reader
import { badArgument, type DefaultListableBeanFactory } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import { Environment } from '../env/environment';
import { EnvironmentValueResolver } from '../env/environment-value-resolver';
import { classPathFor, type ClassPath } from '../io/class-path';
import type { DefaultResourceLoader } from '../io/resource-loader';
import { SourceReader } from '../reader/source-reader';
import type { ReaderHost } from '../reader/sources';
import type { ContextOptions } from './options';
import { contextReaderOf } from './refresh-steps';

/** Lets a reader of another format add definitions to a bare factory, or to a context before its refresh. */
export interface FactoryReader {
  readonly host: ReaderHost;
  /** It is true for a factory that belongs to no context, and so runs no post-processor. */
  readonly isBare: boolean;
  /** Runs `load`, which returns whether it has scanned for components. */
  read(canWait: boolean, load: () => Procedure<boolean>): Procedure<void>;
}

type BareOptions = Pick<ContextOptions, 'classes' | 'classPath' | 'importModule' | 'profiles' | 'properties' | 'env'>;

/** Each bare factory's latest environment becomes the parent of the next, which so keeps the properties read before. */
const environments = new WeakMap<DefaultListableBeanFactory, Environment>();

/** A context has options of its own, so `options` and `createLoader` are for a bare factory only. */
export function factoryReaderOf(
  factory: DefaultListableBeanFactory,
  options: BareOptions,
  createLoader: (classPath: ClassPath) => DefaultResourceLoader,
): FactoryReader {
  const ofContext = contextReaderOf(factory);
  if (ofContext !== undefined && Object.keys(options).length > 0) {
    throw badArgument('The reader of a context is given options.', 'pass them to the context.');
  }
  const host = ofContext ?? bareReader(factory, options, createLoader);
  return {
    host,
    isBare: ofContext === undefined,
    *read(canWait, load) {
      const couldWait = host.canWait;
      host.canWait = canWait;
      try {
        const hasScanned = yield* load();
        if (hasScanned && ofContext === undefined) yield* finishScans(host);
      } finally {
        host.canWait = couldWait;
      }
    },
  };
}

function bareReader(
  factory: DefaultListableBeanFactory,
  options: BareOptions,
  createLoader: (classPath: ClassPath) => DefaultResourceLoader,
): SourceReader {
  const { classes = {}, importModule } = options;
  const classPath = classPathFor({ classPath: options.classPath });
  const environment = new Environment({ ...options, parent: environments.get(factory) });
  const resourceLoader = createLoader(classPath);
  environments.set(factory, environment);
  factory.container.catalog.values = new EnvironmentValueResolver(environment, resourceLoader);
  return new SourceReader({ factory, environment, classPath, resourceLoader, classes, importModule });
}

/** Decides conditions and reads `@Bean` methods, as a context's refresh would. */
function* finishScans(reader: SourceReader): Procedure<void> {
  do yield* reader.read();
  while (reader.decideNext());
  if (reader.problems.length > 0) throw exceptionFor(reader.problems.splice(0));
}
