import { dirname, join, resolve } from 'node:path';
import { isFile, isInstalled } from '@beanery/context/spi';
import type { ProblemDraft } from '@beanery/core';
import { exceptionFor, formatLocation } from '@beanery/core/spi';
import type * as TypeScript from 'typescript';
import { loadCompiler, type Compiler } from './compiler';

interface Configuration {
  readonly options: TypeScript.CompilerOptions;
  /** The declaration files that the project includes, which may declare global types. */
  readonly ambientFiles: readonly string[];
  /** The tsconfig.json and those that it extends. */
  readonly files: readonly string[];
}

/** Stands for the index, which is imported by the entry file and must not influence the next one. */
const INDEX_STUB = 'export default undefined as never;';

/** A TypeScript project that is read again and again. Only the files whose text has changed are parsed anew. */
export class Project {
  readonly ts: Compiler;
  readonly #parsed = new Map<string, TypeScript.SourceFile>();
  #configuration: Configuration | undefined;
  #program: TypeScript.Program | undefined;

  /** `folder` is where the search for TypeScript and for the tsconfig.json starts. */
  constructor(
    private readonly folder: string,
    private readonly indexFile: string,
  ) {
    this.ts = loadCompiler(folder);
  }

  get configurationFiles(): readonly string[] {
    return this.#configuration?.files ?? [];
  }

  get options(): TypeScript.CompilerOptions {
    return (this.#configuration ??= this.#readConfiguration()).options;
  }

  /** Whether a change to the file is a mere edit, which the next program finds by itself. */
  isEdited(file: string): boolean {
    return this.#parsed.has(file) && isFile(file) && !file.endsWith('.json');
  }

  /** Makes the next program read the configuration and resolve each import again. */
  forgetStructure(): void {
    this.#configuration = this.#program = undefined;
  }

  programOf(files: readonly string[]): TypeScript.Program {
    const { options } = this;
    const host = this.#hostFor(() => true);
    const rootNames = [...files, ...(this.#configuration?.ambientFiles ?? [])];
    return (this.#program = this.ts.createProgram({ rootNames, options, host, oldProgram: this.#program }));
  }

  /** Reads no more than the package in `folder`. A file has the very nodes that it has in the whole program. */
  programWithin(folder: string, rootNames: readonly string[]): TypeScript.Program {
    const host = this.#hostFor((file) => file.startsWith(join(folder, '/')) && !isInstalled(file.slice(folder.length)));
    return this.ts.createProgram({ rootNames, options: { ...this.options, noLib: true, types: [] }, host });
  }

  problemOf({ file, start = 0, messageText }: TypeScript.Diagnostic): ProblemDraft {
    return {
      code: 'not-indexable',
      message: `TypeScript cannot read the source: ${this.ts.flattenDiagnosticMessageText(messageText, ' ')}`,
      location: file && locationIn(file, start),
      fix: 'correct it, as the compiler would ask too.',
    };
  }

  #hostFor(isRead: (file: string) => boolean): TypeScript.CompilerHost {
    const host = this.ts.createCompilerHost(this.options);
    host.jsDocParsingMode = this.ts.JSDocParsingMode.ParseNone;
    host.getSourceFile = (name, settings) => (isRead(resolve(name)) ? this.#sourceFileOf(name, settings) : undefined);
    return host;
  }

  #sourceFileOf(
    name: string,
    settings: TypeScript.ScriptTarget | TypeScript.CreateSourceFileOptions,
  ): TypeScript.SourceFile | undefined {
    const file = resolve(name);
    const known = this.#parsed.get(file);
    if (known !== undefined && name.includes('/node_modules/')) return known;
    const text = file === this.indexFile ? INDEX_STUB : this.ts.sys.readFile(file);
    if (text === undefined) return undefined;
    const format = typeof settings === 'object' ? settings.impliedNodeFormat : undefined;
    if (known?.text === text && known.impliedNodeFormat === format) return known;
    const parsed = this.ts.createSourceFile(name, text, settings);
    this.#parsed.set(file, parsed);
    return parsed;
  }

  #readConfiguration(): Configuration {
    const { ts, folder } = this;
    const nearest = ts.findConfigFile(folder.replaceAll('\\', '/'), isFile);
    const parsed = nearest === undefined ? undefined : this.#coveringFolder(this.#parse(nearest));
    const own = parsed?.options ?? {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      experimentalDecorators: true,
    };
    const configFile = own.configFile as TypeScript.TsConfigSourceFile | undefined;
    return {
      // Without strictNullChecks the checker would drop the "| undefined" that makes a dependency optional.
      options: { ...own, strictNullChecks: true, noEmit: true },
      ambientFiles: parsed?.fileNames.filter((file) => /\.d\.[cm]?ts$/.test(file)) ?? [],
      files: [nearest, configFile?.fileName, ...(configFile?.extendedSourceFiles ?? [])].flatMap((file) =>
        file === undefined ? [] : resolve(file),
      ),
    };
  }

  /** A tsconfig.json may hold nothing but references, of which one is for the sources. */
  #coveringFolder(parsed: TypeScript.ParsedCommandLine): TypeScript.ParsedCommandLine {
    const covers = ({ fileNames }: TypeScript.ParsedCommandLine): boolean =>
      fileNames.some((file) => resolve(dirname(file)).startsWith(this.folder));
    if (covers(parsed)) return parsed;
    const references = parsed.projectReferences ?? [];
    return references.map((each) => this.#parse(this.ts.resolveProjectReferencePath(each))).find(covers) ?? parsed;
  }

  #parse(file: string): TypeScript.ParsedCommandLine {
    const fail = (diagnostic: TypeScript.Diagnostic): never => {
      throw exceptionFor({ location: formatLocation(file), ...this.problemOf(diagnostic) });
    };
    const host = { ...this.ts.sys, onUnRecoverableConfigFileDiagnostic: fail };
    const parsed = this.ts.getParsedCommandLineOfConfigFile(file, undefined, host) as TypeScript.ParsedCommandLine;
    // An unknown option may be a newer compiler's, but a file that is malformed or missing hides options that matter.
    const isFatal = ({ code }: TypeScript.Diagnostic): boolean => code < 2000 || code === 5083 || code === 6053;
    const fatal = this.ts.getConfigFileParsingDiagnostics(parsed).find(isFatal);
    return fatal === undefined ? parsed : fail(fatal);
  }
}

export function lineIn(file: TypeScript.SourceFile, position: number): number {
  return file.getLineAndCharacterOfPosition(position).line + 1;
}

export function locationIn(file: TypeScript.SourceFile, position: number): string {
  return formatLocation(resolve(file.fileName), lineIn(file, position));
}

export function locationOf(node: TypeScript.Node): string {
  return locationIn(node.getSourceFile(), node.getStart());
}
