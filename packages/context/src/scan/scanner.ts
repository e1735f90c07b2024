// @lazy-part scanning
import { join } from 'node:path';
import type { AnnotationUse, Class, ProblemDraft } from '@beanery/core';
import {
  classInfo,
  decoratedClasses,
  exceptionFor,
  findRecord,
  findUse,
  formatLocation,
  markers,
  origins,
  wrappers,
  type ComponentAttributes,
} from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import { isFolder, statOf } from '../io/files';
import { isEsModule } from '../io/packages';
import { resolvePath } from '../io/paths';
import { hintsOnDeletedSources } from './deleted-sources';
import { exportedClasses } from './exported-classes';
import { ModuleLoader, type ScanOptions } from './module-loader';
import { findSourceFiles, type SourceFile } from './source-files';

export type { ScanOptions } from './module-loader';

const PACKAGE_NAME = /^[\p{L}\d_$-]+(\.[\p{L}\d_$-]+)*$/u;

/** A scanned file, and the classes that turn out to be its own. */
interface Module extends SourceFile {
  readonly classes: Class[];
}

interface Export {
  readonly module: Module;
  readonly name: string;
}

/**
 * Loads the files of a folder, a glob or a path. Returns the classes that they declare and export, decorated or not,
 * and the components that they keep to themselves: by file, then in source order.
 */
export function* scanClasses(path: string, callerFile: string | undefined, options: ScanOptions): Procedure<Class[]> {
  const loader = new ModuleLoader(callerFile, options);
  const files = findSourceFiles(folderOfPackage(path, callerFile, options) ?? path, callerFile, {
    except: [...loader.entryFiles(), ...(options.except ?? [])],
    choose: (typeScript, compiled) => loader.choose(typeScript, compiled),
  });
  const modules = new Map(files.map((source): [string, Module] => [source.file, { ...source, classes: [] }]));
  // An ES module that is awaiting this scan cannot be imported until the scan ends.
  const running = callerFile !== undefined && isEsModule(callerFile) ? callerFile : undefined;
  const exports = yield* loadAll(modules, running, loader);

  for (const [type, exporters] of exports) {
    recogniseExportedWrapper(type, exporters, exports);
    declaringModule(type, exporters, modules)?.classes.push(type);
  }
  const gained = addUnexported(exports, modules, running);
  const copies = [...gained].flatMap((module) => dropOlderCopies(module, exports, loader));
  if (copies.length > 0) throw exceptionFor(copies);
  const componentFiles = [...modules.values()]
    .filter(({ classes }) => classes.some(componentOf))
    .map(({ file }) => file);
  for (const hint of hintsOnDeletedSources(componentFiles, callerFile)) options.hint?.(hint);

  return [...modules.values()].flatMap((module) => {
    for (const type of module.classes) origins.record(type, { file: module.file });
    return inSourceOrder(module);
  });
}

/** A dotted name such as `shop.service` means a folder on the class path, unless a path of that very name exists. */
function folderOfPackage(name: string, callerFile: string | undefined, { classPath }: ScanOptions): string | undefined {
  if (!PACKAGE_NAME.test(name) || statOf(resolvePath(name, callerFile)) !== undefined) return undefined;
  return classPath?.roots.map((root) => join(root, ...name.split('.'))).find(isFolder);
}

function* loadAll(
  modules: ReadonlyMap<string, Module>,
  running: string | undefined,
  loader: ModuleLoader,
): Procedure<Map<Class, Export[]>> {
  const exports = new Map<Class, Export[]>();
  const problems: ProblemDraft[] = [];
  for (const module of modules.values()) {
    if (module.file === running) continue;
    try {
      for (const [name, type] of exportedClasses(yield* loader.load(module.file))) {
        exports.set(type, [...(exports.get(type) ?? []), { module, name }]);
      }
    } catch (error) {
      const problem = loader.explain(module.file, error);
      // Every other problem lies with the process, and has one fix for all files.
      const isRepeat = problem.code !== 'module-failed' && problems.some(({ code }) => code === problem.code);
      if (!isRepeat) problems.push(problem);
    }
  }
  if (problems.length > 0) throw exceptionFor(problems);
  return exports;
}

/**
 * A file declares a class, and exports a subclass under its name instead: a decorator has replaced it.
 * This finds the wrappers that the compiler left no other trace of.
 */
function recogniseExportedWrapper(
  type: Class,
  exporters: readonly Export[],
  exports: ReadonlyMap<Class, unknown>,
): void {
  const { lineage } = classInfo(type);
  if (lineage.length === 1) return;
  const isExportedAs = (name: string, inner: Class): boolean =>
    name === inner.name || (name === 'default' && wrappers.declaredClassOf(type) === inner);
  const declared = lineage.findLast(
    (inner) =>
      inner !== type &&
      !exports.has(inner) &&
      exporters.some(({ module, name }) => isExportedAs(name, inner) && origins.fileOf(inner) === module.file),
  );
  if (declared !== undefined) wrappers.noteReplacement(type, declared);
}

/** `undefined` for a class that is only re-exported, from outside the scan. */
function declaringModule(
  type: Class,
  exporters: readonly Export[],
  modules: ReadonlyMap<string, Module>,
): Module | undefined {
  const className = nameOf(type);
  const declaring = exporters.filter(({ module }) => module.classNames.includes(className));
  // The usual case, decided without reading the stack that the class's decorator captured.
  if (declaring.length === 1 && declaring[0].name === className) return declaring[0].module;
  const knownFile = origins.fileOf(type);
  if (knownFile !== undefined && modules.has(knownFile)) return modules.get(knownFile);
  const likely = [...declaring, ...exporters.filter(({ module, name }) => module.classNames.includes(name))];
  return likely.find(({ name }) => knownFile === undefined || name === className || name === 'default')?.module;
}

/** Returns the modules that gained a class. */
function addUnexported(
  exports: ReadonlyMap<Class, unknown>,
  modules: ReadonlyMap<string, Module>,
  running: string | undefined,
): Set<Module> {
  const gained = new Set<Module>();
  for (const type of new Set(decoratedClasses().map(wrappers.replacementOf))) {
    const module = exports.has(type) ? undefined : modules.get(origins.fileOf(type) ?? '');
    if (module === undefined || (module.file !== running && componentOf(type) === undefined)) continue;
    module.classes.push(type);
    gained.add(module);
  }
  return gained;
}

/**
 * A module that ran twice has left two classes for one declaration. After a reload, the newer one counts;
 * when `require` and `import` each hold one, the application is broken.
 */
function dropOlderCopies(module: Module, exports: ReadonlyMap<Class, unknown>, loader: ModuleLoader): ProblemDraft[] {
  const { classes, file } = module;
  if (new Set(classes.map(nameOf)).size === classes.length) return [];
  const identityOf = (type: Class): string =>
    `${nameOf(type)} ${componentOf(type)?.attributes?.name} ${findRecord(type)?.site?.location}`;
  const exported = classes.filter((type) => exports.has(type));
  const hidden = new Map(classes.slice(exported.length).map((type) => [identityOf(type), type]));
  for (const type of exported) hidden.delete(identityOf(type));
  const kept = new Set([...exported, ...hidden.values()]);
  const copy = classes.find((type) => !kept.has(type));
  classes.splice(0, classes.length, ...kept);
  if (copy === undefined || !loader.mayLoadTwice(file)) return [];
  return [
    {
      code: 'second-copy',
      message: `${formatLocation(file)} has been loaded twice, so there are two classes called ${nameOf(copy)}.`,
      location: formatLocation(file),
      fix: 'load it with import everywhere, never with require. Under a test runner, pass the option importModule: (file) => import(file).',
    },
  ];
}

/** The name in the file's text, which a wrapper does not have. */
function nameOf(type: Class): string {
  return wrappers.declaredClassOf(type).name;
}

function componentOf(type: Class): AnnotationUse<ComponentAttributes> | undefined {
  return findUse(classInfo(type).annotations, markers.component);
}

/** Exports come in source order from CommonJS and in alphabetical order from an ES module. */
function inSourceOrder({ classes, classNames }: Module): Class[] {
  if (classes.length < 2) return classes;
  const positions = new Map(classNames.map((name, index) => [name, index]));
  const positionOf = (type: Class): number =>
    positions.get(nameOf(type)) ?? positions.get('default') ?? classNames.length;
  return classes.sort((left, right) => positionOf(left) - positionOf(right));
}
