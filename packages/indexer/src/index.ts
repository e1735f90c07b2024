// Reads an application's types with its own TypeScript, and prints indexes. The command and the Vite plugin use it.
export type { Exported, IndexContent, StarterScan } from './content';
export { namesIndex, VIRTUAL_INDEX } from './entry-files';
export { findMisfits, withEmittedTypesOnly } from './misfits';
export { indexedPathIn, isIndex, isSameIndex, isTypedIndex, printIndex, saysTheSame } from './print-index';
export { resolveFrom } from './program/compiler';
export { buildsOnBeanery } from './program/package-entries';
export { recheckIndex } from './recheck';
export { TypedIndexer, type TypedIndex } from './typed-indexer';
