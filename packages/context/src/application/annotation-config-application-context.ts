import type { SourceSite } from '@beanery/core/spi';
import { DefinitionSource } from '../reader/sources';
import { GenericApplicationContext } from './generic-application-context';

/** A context of decorated classes, which it finds by scanning folders or is given. */
export class AnnotationConfigApplicationContext extends GenericApplicationContext {
  /**
   * Registers the components in these folders or globs; their files are loaded during the refresh.
   * `./x` starts from the calling file, like an import, and `x` from the working directory.
   */
  scan(...paths: string[]): void {
    this.register(...paths);
  }

  /** @internal */
  protected override sourceAt(path: string, caller: SourceSite): DefinitionSource {
    return new DefinitionSource((host) => host.scan(path, caller.file));
  }
}
