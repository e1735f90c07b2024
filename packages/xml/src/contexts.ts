import { GenericApplicationContext, type DefaultResourceLoader } from '@beanery/context';
import { DEFINITION_LOADER, DefinitionSource, type ReaderHost } from '@beanery/context/spi';
import type { ClassAnnotator } from '@beanery/core';
import { annotate, badArgument, SourceSite } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import { ClassPathFirstLoader } from './class-path-loader';
import { loadFiles } from './load/loader';
import { addHandler, assertHandler, type NamespaceHandler } from './namespaces/handlers';
import { DefinitionTarget } from './read/target';

/** A context whose paths are XML files. Each further `refresh()` destroys the beans and reads the files again. */
export abstract class AbstractXmlApplicationContext extends GenericApplicationContext {
  /** @internal */
  protected override sourceAt(location: string, caller: SourceSite): DefinitionSource {
    return new DefinitionSource(function* (host) {
      yield* host.environment.loadPropertySources();
      const target = new DefinitionTarget({ host, caller, resourceLoader: host.resourceLoader, runsProcessors: true });
      yield* loadFiles(target, [location]);
    });
  }

  /** @internal */
  protected override get canReload(): boolean {
    return true;
  }
}

/** A context of XML files, in which a plain path starts from the working directory. */
export class FileSystemXmlApplicationContext extends AbstractXmlApplicationContext {}

/** A context of XML files, in which a plain path is on the class path. */
export class ClassPathXmlApplicationContext extends AbstractXmlApplicationContext {
  /** @internal */
  protected override createResourceLoader(classPath: ReaderHost['classPath']): DefaultResourceLoader {
    return new ClassPathFirstLoader(classPath);
  }
}

/** Reads XML files into the context that has this class. A plain path is on the class path; `./x` is beside the class. */
export function ImportResource(...locations: (string | readonly string[])[]): ClassAnnotator {
  const files = locations.flat();
  if (files.length === 0 || files.some((file) => typeof file !== 'string')) {
    throw badArgument('@ImportResource is not given a location.', "name the file, as in @ImportResource('beans.xml').");
  }
  const caller = new SourceSite();
  const load = function* (host: ReaderHost): Procedure<void> {
    yield* host.environment.loadPropertySources();
    const resourceLoader = new ClassPathFirstLoader(host.classPath);
    yield* loadFiles(new DefinitionTarget({ host, caller, resourceLoader, runsProcessors: true }), files);
  };
  return annotate(['class'], { type: DEFINITION_LOADER, attributes: load });
}

/** A source that lets a context's XML files use a namespace of your own. List it before them. */
export function namespaceHandler(namespaceURI: string, handler: NamespaceHandler): DefinitionSource {
  assertHandler(namespaceURI, handler);
  return new DefinitionSource(({ factory }) => addHandler(factory, namespaceURI, handler));
}
