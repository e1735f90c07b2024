// What sibling packages need and users do not. The installed package has no path to it.
export { applicationFiles } from './application/application-files';
export { PropertiesCollector } from './env/configurers';
export { resolvePath } from './io/paths';
export { decodeText } from './io/text';
export { scanClasses } from './scan/scanner';
export { sourceFilesAt } from './scan/source-files';
export type { SourceFile } from './scan/source-files';
export { factoryReaderOf, type FactoryReader } from './application/factory-reader';
export { classPathModulesOf, type ClassPathModules } from './scan/class-path-modules';
export { splitArguments } from './application/options';
export { classDefinitionOf, defaultNameOf } from './reader/definitions';
export { assertClasses } from './decorators/arguments';
export { hasWildcards } from './io/glob';
export { DEFINITION_LOADER, DefinitionSource, flattenSources } from './reader/sources';
export type { ReaderHost } from './reader/sources';
export { createModuleLoader, type ModuleLoader } from './scan/module-loader';
export { divertRefreshes } from './application/inspection';
export { COMPONENT_SCAN } from './decorators/imports';
export { isFile, isFolder, realPathOf, statOf } from './io/files';
export { entryFileOf, installedPackage, scanTargetOf } from './scan/installed-packages';
export { isEsModule, isInstalled, PACKAGE_PREFIX, packageFolderOf } from './io/packages';
export { detailsOf, isLanguageType, textOf } from './bean-index/declare-types';
export { PROPERTIES_ERASURE, RECHECK_COMMAND } from './bean-index/format';
export type {
  DetailedTypeUse,
  IndexedMethod,
  IndexedSources,
  IndexedType,
  Refusal,
  TypeUse,
} from './bean-index/format';
export { hashOf, type RecheckAnswer, type RecheckRequest } from './bean-index/freshness';
export { explainRefusal } from './bean-index/refusals';
export { defaultPackageOf } from './io/class-path';
export { HOST_IMPORT } from './scan/host-import';
export { classesOf, exportedClasses } from './scan/exported-classes';
export { isTypeScript } from './scan/source-files';
export { profileNames } from './env/profiles';
