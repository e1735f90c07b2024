import { Environment, Resource, type ApplicationContext, type ContextOptions } from '@beanery/context';
import { ClassPath, contextReaderOf, EnvironmentValueResolver, resolvePath, SourceReader } from '@beanery/context/spi';
import { DefaultListableBeanFactory } from '@beanery/core';
import { assertKnownOptions, badArgument, exceptionFor, runSync, SourceSite } from '@beanery/core/spi';
import { hasMethod, runAsync, type Procedure } from '@beanery/support';
import { ClassPathFirstLoader } from './class-path-loader';
import { addHandler, assertHandler, type NamespaceHandler } from './namespaces/handlers';
import { loadFiles } from './load/loader';
import { Target } from './read/target';

const OPTIONS = ['classes', 'classPath', 'importModule', 'profiles', 'properties', 'env'] as const;

/** The latest reader's for each bare factory, so that the next reader keeps what it has learnt. */
const ENVIRONMENTS = new WeakMap<DefaultListableBeanFactory, Environment>();

/** What a reader on a bare factory needs in place of a context. They mean what they mean to a context. */
export type XmlReaderOptions = Pick<ContextOptions, (typeof OPTIONS)[number]>;

/** An XML file, a pattern, or a list of these. */
export type XmlLocation = string | Resource | readonly (string | Resource)[];

/** Reads XML files into a bare factory, or into a context before its refresh. */
export class XmlBeanDefinitionReader {
  readonly #host: SourceReader;
  readonly #isBare: boolean;

  /** A context has options of its own, and takes none here. */
  constructor(registry: DefaultListableBeanFactory | ApplicationContext, options: XmlReaderOptions = {}) {
    const factory: unknown = hasMethod(registry, 'getBeanFactory') ? registry.getBeanFactory() : registry;
    if (!(factory instanceof DefaultListableBeanFactory)) {
      throw badArgument('The reader has nothing to read into.', 'pass a DefaultListableBeanFactory or a context.');
    }
    const ofContext = contextReaderOf(factory);
    if (ofContext !== undefined && Object.keys(options).length > 0) {
      throw badArgument('The reader of a context is given options.', 'pass them to the context.');
    }
    this.#isBare = ofContext === undefined;
    this.#host = ofContext ?? bareHost(factory, options);
  }

  /** Decides the profiles and the placeholders. */
  getEnvironment(): Environment {
    return this.#host.environment;
  }

  /** Lets the files that are read into this factory use a namespace of your own. */
  registerNamespaceHandler(namespaceURI: string, handler: NamespaceHandler): void {
    assertHandler(namespaceURI, handler);
    addHandler(this.#host.factory, namespaceURI, handler);
  }

  /** Returns how many definitions were added. A plain path is on the class path; `./x` is beside the calling file. */
  loadBeanDefinitions(...locations: XmlLocation[]): number {
    return runSync(this.#load(locations.flat(), new SourceSite(), false), 'use loadBeanDefinitionsAsync().');
  }

  /** As {@link loadBeanDefinitions}, awaiting ES modules and URLs. */
  loadBeanDefinitionsAsync(...locations: XmlLocation[]): Promise<number> {
    return runAsync(this.#load(locations.flat(), new SourceSite(), true));
  }

  *#load(locations: readonly (string | Resource)[], caller: SourceSite, canWait: boolean): Procedure<number> {
    if (!locations.every((location) => typeof location === 'string' || location instanceof Resource)) {
      throw badArgument('A location is neither a path nor a Resource.', "name the file, as in 'beans.xml'.");
    }
    const host = this.#host;
    const countBefore = host.factory.getBeanDefinitionCount();
    const resourceLoader = new ClassPathFirstLoader(host.classPath);
    const target = new Target({ host, caller, resourceLoader, runsProcessors: !this.#isBare });
    const couldWait = host.canWait;
    host.canWait = canWait;
    try {
      yield* loadFiles(target, locations);
      if (this.#isBare && target.hasScanned) yield* this.#finishScans();
    } finally {
      host.canWait = couldWait;
    }
    return host.factory.getBeanDefinitionCount() - countBefore;
  }

  /** Decides conditions and reads `@Bean` methods, as a context's refresh would. */
  *#finishScans(): Procedure<void> {
    const host = this.#host;
    do yield* host.read();
    while (host.decideNext());
    if (host.problems.length > 0) throw exceptionFor(host.problems.splice(0));
  }
}

function bareHost(factory: DefaultListableBeanFactory, options: XmlReaderOptions): SourceReader {
  assertKnownOptions('XmlBeanDefinitionReader', options, OPTIONS);
  const { classes = {}, importModule } = options;
  const site = new SourceSite();
  const folders = options.classPath && [options.classPath].flat().map((path) => resolvePath(path, site.file));
  const classPath = new ClassPath(folders || undefined, () => site.file);
  const environment = new Environment({ ...options, parent: ENVIRONMENTS.get(factory) });
  const resourceLoader = new ClassPathFirstLoader(classPath);
  ENVIRONMENTS.set(factory, environment);
  factory.container.catalog.values = new EnvironmentValueResolver(environment, resourceLoader);
  return new SourceReader({ factory, environment, classPath, resourceLoader, classes, importModule });
}
