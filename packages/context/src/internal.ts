// What sibling packages need and users do not. The installed package has no path to it.
export { applicationFiles } from './env/files/application-files';
export { ClassPath } from './io/class-path';
export { resolvePath } from './io/paths';
export { DefaultResourceLoader } from './io/resource-loader';
export { decodeText } from './io/text';
export { classesOf, scanClasses } from './scan/scanner';
export { findSourceFiles, sourceFilesAt } from './scan/source-files';
export type { SourceFile } from './scan/source-files';
export { contextReaderOf } from './application/assembly';
export { assertKnownOptions, badArgument } from './decorators/arguments';
export { hasWildcards } from './io/glob';
export { SourceReader } from './reader/source-reader';
export { DEFINITION_LOADER, DefinitionSource } from './reader/sources';
export type { ReaderHost } from './reader/sources';
export { declaredClassesIn } from './scan/declared-classes';
export { ModuleLoader } from './scan/module-loader';
