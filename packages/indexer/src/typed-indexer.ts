import { readFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { hashOf, isFolder, isTypeScript, packageFolderOf, resolvePath, sourceFilesAt } from '@beanery/context/spi';
import type { ProblemDraft } from '@beanery/core';
import { exceptionFor, formatLocation } from '@beanery/core/spi';
import type * as TypeScript from 'typescript';
import type { Exported, IndexContent } from './content';
import { isEntryFile } from './entry-files';
import { hashesOf } from './program/outline';
import { Project } from './program/project';
import type { ClassReading } from './read/class-reader';
import { ProgramReader, type ScanRequest } from './read/program-reader';
import { PublicNames } from './read/public-names';
import { SignatureCache } from './read/signature-cache';
import { pathOf, Symbols } from './read/symbols';

export interface TypedIndex {
  readonly content: Required<IndexContent>;
  readonly classes: readonly ClassReading[];
  /** An index that has problems must not be used. */
  readonly problems: readonly ProblemDraft[];
  /** The application's files that the index imports, directly or not. */
  readonly importedFiles: ReadonlySet<string>;
}

/** Makes the typed index of a folder or a module without running any of it. A second read reuses the first's work. */
export class TypedIndexer {
  readonly project: Project;
  /** The folder of the package, from which the paths in the index start. */
  readonly root: string;
  /** The files of each scanned path. The paths of `@ComponentScan` show only once a program has been read. */
  #scanned = new Map<string, string[]>();

  readonly #signatures = new SignatureCache();
  #tracked: readonly string[] = [];

  /** Both paths are absolute and free of links. */
  constructor(
    private readonly source: string,
    private readonly out: string,
  ) {
    this.project = new Project(isFolder(source) ? source : dirname(source), out);
    this.root = packageFolderOf(dirname(out)) ?? dirname(out);
  }

  /** The paths in which a new file may be a component. */
  get scannedPaths(): string[] {
    return [...new Set([this.source, ...this.#scanned.keys()])];
  }

  /** The files that the last read depended on, whether or not it succeeded. */
  get files(): string[] {
    return [...this.project.configurationFiles, ...this.#tracked];
  }

  /** A file that comes or goes may change what an unedited import resolves to. */
  noteChange(file: string): void {
    if (this.project.isEdited(file)) return;
    this.project.forgetStructure();
    this.#signatures.clear();
  }

  /** Throws a `BeansException` if the source cannot be read. */
  read(): TypedIndex {
    this.#scanned = new Map();
    for (this.#filesAt(this.source); ;) {
      const index = this.#tryToRead();
      if (index !== undefined) return index;
    }
  }

  /** Gives `undefined` if a `@ComponentScan` has added files that the program lacks. */
  #tryToRead(): TypedIndex | undefined {
    const scannedFiles = new Set([...this.#scanned.values()].flat());
    const program = this.project.programOf([...scannedFiles]);
    const publicNames = new PublicNames(this.project);
    const symbols = new Symbols(this.project.ts, program, this.root, scannedFiles, publicNames);
    const sourceFiles = program.getSourceFiles().filter((file) => this.#isTracked(program, file, scannedFiles));
    this.#tracked = sourceFiles.map(pathOf);
    const malformed = sourceFiles.flatMap((file) => program.getSyntacticDiagnostics(file).slice(0, 1));
    if (malformed.length > 0) throw exceptionFor(malformed.map((diagnostic) => this.project.problemOf(diagnostic)));

    const entryFiles = new Set(sourceFiles.filter((file) => isEntryFile(symbols, file, this.out)).map(pathOf));
    this.#signatures.moveTo(symbols, sourceFiles);
    const reader = new ProgramReader(symbols, entryFiles, this.#signatures);
    const classesAt = (path: string): Exported[] =>
      this.#filesAt(path).flatMap((file) =>
        entryFiles.has(file) ? [] : reader.classesIn(program.getSourceFile(file)!),
      );
    const classes = classesAt(this.source);
    reader.readMentionedClasses();
    const scans: IndexContent['scans'][number][] = [];
    for (const request of reader.scanRequests) {
      // An installed package has no source to read, so the command loads it instead.
      if (request.path.startsWith('package:')) continue;
      const target = resolvePath(request.path, request.file);
      if (this.#filesAt(target, request).some((file) => !scannedFiles.has(file))) return undefined;
      scans.push({ owner: request.owner, path: request.path, classes: classesAt(target) });
      reader.readMentionedClasses();
    }

    const names = unlistedIn(reader, [...classes, ...scans.flatMap((scan) => scan.classes)]);
    const exporters = [...publicNames.files].filter((file) => this.#isTracked(program, file, scannedFiles));
    const tracked = [...new Set([...sourceFiles, ...exporters])];
    this.#tracked = tracked.map(pathOf);
    const sources = this.#sourcesOf(tracked);
    return {
      content: { classes, scans, names, types: reader.types, sources },
      classes: reader.classes,
      problems: reader.findProblems(),
      importedFiles: new Set(sourceFiles.map(pathOf).filter((file) => !entryFiles.has(file))),
    };
  }

  #filesAt(path: string, request?: ScanRequest): string[] {
    let files = this.#scanned.get(path);
    if (files !== undefined) return files;
    files = sourceFilesAt(path, { except: [this.out] }).map(({ file }) => file);
    this.#scanned.set(path, files);
    const untyped = files.find((file) => !isTypeScript(file));
    if (files.length > 0 && (untyped === undefined || this.project.options.allowJs)) return files;
    throw exceptionFor(
      untyped === undefined
        ? {
            code: 'empty-scan',
            message: `${formatLocation(path)} holds no module that declares a class, apart from tests.`,
            location: request?.location,
            fix: 'check the path.',
          }
        : {
            code: 'not-indexable',
            message: `${formatLocation(untyped)} is JavaScript, which declares no types.`,
            location: formatLocation(untyped),
            fix: 'index the TypeScript source, or set allowJs in tsconfig.json.',
          },
    );
  }

  #isTracked(program: TypeScript.Program, file: TypeScript.SourceFile, scannedFiles: ReadonlySet<string>): boolean {
    if (scannedFiles.has(pathOf(file))) return true;
    const isLibrary = program.isSourceFileFromExternalLibrary(file) || program.isSourceFileDefaultLibrary(file);
    return !isLibrary && !file.fileName.includes('/node_modules/') && pathOf(file) !== this.out;
  }

  #sourcesOf(sourceFiles: readonly TypeScript.SourceFile[]): Required<IndexContent>['sources'] {
    const fromRoot = (path: string): string => relative(this.root, path).replaceAll(sep, '/') || '.';
    const configuration = this.project.configurationFiles
      .filter((file) => !file.includes(`${sep}node_modules${sep}`))
      .map((file) => [fromRoot(file), `${hashOf(readFileSync(file, 'utf8'))} -`]);
    const code = sourceFiles.map((file) => [fromRoot(pathOf(file)), hashesOf(this.project.ts, file)]);
    const files = [...configuration, ...code].sort(([left], [right]) => (left < right ? -1 : 1));
    return { index: fromRoot(this.out), scanned: this.scannedPaths.map(fromRoot), files: Object.fromEntries(files) };
  }
}

/** Gives what no scan finds, and what a minifier would therefore leave without its name. */
function unlistedIn({ classes, types, annotations }: ProgramReader, listed: readonly Exported[]): Exported[] {
  const taken = new Set(listed);
  const all = [...classes.map(({ name }) => types.get(name)?.value), ...annotations.values()];
  return all.filter((each): each is Exported => each !== undefined && !taken.has(each));
}
