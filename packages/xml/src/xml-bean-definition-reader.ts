import { Resource, type ApplicationContext, type ContextOptions, type Environment } from '@beanery/context';
import { factoryReaderOf, type FactoryReader } from '@beanery/context/spi';
import { DefaultListableBeanFactory } from '@beanery/core';
import { assertKnownOptions, badArgument, runSync, SourceSite } from '@beanery/core/spi';
import { hasMethod, runAsync, type Procedure } from '@beanery/support';
import { ClassPathFirstLoader } from './class-path-loader';
import { loadFiles } from './load/loader';
import { addHandler, assertHandler, type NamespaceHandler } from './namespaces/handlers';
import { DefinitionTarget } from './read/target';

const OPTIONS = ['classes', 'classPath', 'importModule', 'profiles', 'properties', 'env'] as const;

/** What a reader on a bare factory needs in place of a context. They mean what they mean to a context. */
export type XmlReaderOptions = Pick<ContextOptions, (typeof OPTIONS)[number]>;

/** An XML file, a pattern, or a list of these. */
export type XmlLocation = string | Resource | readonly (string | Resource)[];

/** Reads XML files into a bare factory, or into a context before its refresh. */
export class XmlBeanDefinitionReader {
  readonly #reader: FactoryReader;

  /** A context has options of its own, and takes none here. */
  constructor(registry: DefaultListableBeanFactory | ApplicationContext, options: XmlReaderOptions = {}) {
    const factory: unknown = hasMethod(registry, 'getBeanFactory') ? registry.getBeanFactory() : registry;
    if (!(factory instanceof DefaultListableBeanFactory)) {
      throw badArgument('The reader has nothing to read into.', 'pass a DefaultListableBeanFactory or a context.');
    }
    assertKnownOptions('XmlBeanDefinitionReader', options, OPTIONS);
    this.#reader = factoryReaderOf(factory, options, (classPath) => new ClassPathFirstLoader(classPath));
  }

  /** Decides the profiles and the placeholders. */
  getEnvironment(): Environment {
    return this.#reader.host.environment;
  }

  /** Lets the files that are read into this factory use a namespace of your own. */
  registerNamespaceHandler(namespaceURI: string, handler: NamespaceHandler): void {
    assertHandler(namespaceURI, handler);
    addHandler(this.#reader.host.factory, namespaceURI, handler);
  }

  /** Returns how many definitions were added. A plain path is on the class path; `./x` is beside the calling file. */
  loadBeanDefinitions(...locations: XmlLocation[]): number {
    return runSync(this.#load(locations.flat(), new SourceSite(), false), 'use loadBeanDefinitionsAsync().');
  }

  /** Works as {@link loadBeanDefinitions}, and awaits ES modules and URLs. */
  loadBeanDefinitionsAsync(...locations: XmlLocation[]): Promise<number> {
    return runAsync(this.#load(locations.flat(), new SourceSite(), true));
  }

  *#load(locations: readonly (string | Resource)[], caller: SourceSite, canWait: boolean): Procedure<number> {
    if (!locations.every((location) => typeof location === 'string' || location instanceof Resource)) {
      throw badArgument('A location is neither a path nor a Resource.', "name the file, as in 'beans.xml'.");
    }
    const { host, isBare } = this.#reader;
    const countBefore = host.factory.getBeanDefinitionCount();
    const resourceLoader = new ClassPathFirstLoader(host.classPath);
    const target = new DefinitionTarget({ host, caller, resourceLoader, runsProcessors: !isBare });
    yield* this.#reader.read(canWait, function* () {
      yield* loadFiles(target, locations);
      return target.hasScanned;
    });
    return host.factory.getBeanDefinitionCount() - countBefore;
  }
}
