import { relative, sep } from 'node:path';
import { FileSystemResource } from '../../io/file-resource';
import { isFolder } from '../../io/files';
import { filesMatching } from '../../io/glob';
import { missingResource, unreadableResource, type Resource } from '../../io/resource';
import { HeapBudget } from '../heap-budget';
import { LIMITS } from '../limits';
import { VARIABLE_NAME } from '../sources/keys';
import { TableLayer, VariableLayer, type Layer, type Setting } from '../sources/layer';

const ONE_LINE = /^([^\r\n]*)[\r\n]\s*$/;

/**
 * Reads a folder that has a file for each key, as Docker and Kubernetes mount secrets. Names that start with a dot are
 * passed over, which leaves out Kubernetes' `..data` and keeps the links that lead into it. The weaker layer comes first.
 */
export function readConfigTree(resource: Resource, isOptional = false): Layer[] {
  const folder = resource.getFile()!;
  if (!resource.exists()) {
    if (isOptional) return [];
    throw missingResource(resource, "mount the folder, correct the location, or start it with 'optional:'.");
  }
  const name = resource.getDescription();
  const heap = new HeapBudget(name);
  const settings = filesIn(resource).map(
    (file) => new MountedSecret(relative(folder, file).replaceAll(sep, '.'), file),
  );
  const variables = new Map(settings.filter(({ key }) => VARIABLE_NAME.test(key)).map((each) => [each.key, each]));
  const others = settings.filter(({ key }) => !variables.has(key));
  return [new VariableLayer(name, variables, heap), new TableLayer(name, others, heap)];
}

function filesIn(resource: Resource): string[] {
  const folder = resource.getFile()!;
  const fix = 'name a folder that this process may read, with a file for each key.';
  if (!isFolder(folder)) throw unreadableResource(resource, 'it is not a folder', fix);
  try {
    return filesMatching({ folder, pattern: '**' });
  } catch (cause) {
    throw unreadableResource(resource, cause, fix);
  }
}

/** The file is read on first use, because a mount also holds key stores and other files that are not text. */
class MountedSecret implements Setting {
  readonly origin: string;
  readonly literal = true;
  readonly isSecret = true;
  readonly #resource: Resource;
  #value: string | undefined;

  constructor(
    readonly key: string,
    file: string,
  ) {
    this.#resource = new FileSystemResource(file);
    this.origin = this.#resource.getDescription();
  }

  /** A single line loses its line break and any blank lines after it. Several lines, such as a PEM key, stay whole. */
  get value(): string {
    return (this.#value ??= this.#resource.readText({ maxBytes: LIMITS.fileBytes }).replace(ONE_LINE, '$1'));
  }
}
