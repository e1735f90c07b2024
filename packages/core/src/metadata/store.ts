import { globalState, type MemberName } from '@beanery/support';
import type { AnnotationUse } from '../api/annotation-type';
import type { Class } from '../api/keys';
import { captureTraceBelow, SourceSite } from '../diagnostics/source-site';
import { addClass, classesIn, createClassList, type ClassList } from './decorated-classes';
import { legacyTraceOf } from './legacy-calls';

/** What decorators have recorded on one field, accessor or method. */
export interface MemberRecord {
  readonly name: MemberName;
  readonly kind: 'field' | 'accessor' | 'method';
  readonly isStatic: boolean;
  /** The annotations are in source order. */
  readonly annotations: AnnotationUse[];
  /** The annotations of each parameter, by its index. A parameter without any leaves a hole. */
  readonly parameters: AnnotationUse[][];
  readonly site: SourceSite;
  /** The only way to reach a `#private` member. Standard decorators supply it. */
  readonly privateAccess?: { get?(target: object): unknown; set?(target: object, value: unknown): void };
}

/** What is known of one class, without what it inherits. */
export interface ClassRecord {
  /** The annotations are in source order. */
  readonly annotations: AnnotationUse[];
  readonly members: MemberRecord[];
  /** The constructor's, by parameter index, with holes. */
  readonly parameters: AnnotationUse[][];
  site?: SourceSite;
  file?: string;
  /** This is set where the class's own name and file cannot be trusted, as in a minified bundle. */
  qualifiedName?: string;
  /** The class that another library's decorator was given, when it returned this one. */
  wraps?: Class;
  /** The last wrapper of a declared class, which is what its module exports. */
  replacedBy?: Class;
  /** All the classes that have this one's prototype, when a function or a Proxy wraps it. */
  aliases?: Class[];
}

interface Store extends ClassList {
  /** The key is the class, or the metadata object that standard decorators see before the class exists. */
  readonly records: WeakMap<object, ClassRecord>;
  /** Grows whenever a record is handed out to be written to. */
  revision: number;
  /** The records of wrappers. They are kept apart, because version 0.1.0 would take a wrapper for a second bean. */
  wrapperRecords?: WeakMap<object, ClassRecord>;
}

// Compilers give standard decorators a metadata object only if this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

// The store is global, so that classes decorated by a second installed copy of Beanery are understood.
const store = globalState<Store>('metadata.v1', () =>
  Object.assign(createClassList(), { records: new WeakMap(), revision: 0 }),
);

/** Gives every class with a class decorator, so that a scan can find those that a file does not export. */
export function decoratedClasses(): readonly Class[] {
  return classesIn(store);
}

/** What was derived from the records holds for as long as this stays the same. */
export function metadataVersion(): number {
  return store.revision;
}

/** Gives a wrapper, or the class that it wraps, a record that shares parts of another. */
export function setWrapperRecord(type: Class, record: ClassRecord): void {
  store.revision++;
  (store.wrapperRecords ??= new WeakMap()).set(type, record);
}

/** While this is false, no class in the process has a wrapper. */
export function isAnyClassWrapped(): boolean {
  return store.wrapperRecords !== undefined;
}

/** Whether one of Beanery's class decorators was given this very class. */
export function wasDecorated(type: Class): boolean {
  return (store.records.get(type)?.annotations.length ?? 0) > 0;
}

export function findRecord(type: object): ClassRecord | undefined {
  const record = store.wrapperRecords?.get(type) ?? store.records.get(type);
  if (record !== undefined || !Object.hasOwn(type, Symbol.metadata)) return record;
  const metadata = (type as Class)[Symbol.metadata];
  return metadata ? store.records.get(metadata) : undefined;
}

/** Gives the record to write to. */
export function recordFor(owner: object): ClassRecord {
  store.revision++;
  let record = findRecord(owner);
  if (record === undefined) {
    record = { annotations: [], members: [], parameters: [], site: undefined, file: undefined };
    store.records.set(owner, record);
  }
  return record;
}

/** Gives the record of a class that `decorator` is being applied to. */
export function recordForDecoratedClass(type: Class, metadata: object | undefined, decorator: object): ClassRecord {
  const record = recordFor(metadata ?? type);
  record.site ??= new SourceSite(legacyTraceOf(type, undefined) ?? captureTraceBelow(decorator), type);
  if (record.annotations.length === 0) {
    store.records.set(type, record);
    addClass(store, type, record.site);
  }
  return record;
}
