import type { Class } from '../api/keys';
import { SourceSite } from '../diagnostics/source-site';

/** A class that nothing else may refer to is held strongly, and any other weakly. */
type Entry = Class | WeakRef<Class>;

/** The part of the global store that lists the classes with a class decorator. */
export interface ClassList {
  /** Version 0.1.0 reads and extends this array, so it is filled only once such a copy is loaded. */
  readonly decoratedClasses: Class[];
  /** Absent when a copy of version 0.1.0 is loaded, which holds every class anyway. */
  entries?: Entry[];
}

/** Until the first promise callback runs, a module is loading, so the stack need not be read to tell. */
let isFirstLoad = true;
void Promise.resolve().then(() => (isFirstLoad = false));
let compactedLength = 0;

export function createClassList(): ClassList {
  const list: ClassList = {
    entries: [],
    get decoratedClasses(): Class[] {
      const value = classesIn(list);
      delete list.entries;
      Object.defineProperty(list, 'decoratedClasses', { value });
      return value;
    },
  };
  return list;
}

export function classesIn(list: ClassList): Class[] {
  return list.entries?.flatMap((entry) => classOfEntry(entry) ?? []) ?? list.decoratedClasses;
}

/**
 * A scan must find a component that its module neither exports nor mentions, so what a module declares while it loads
 * is kept for good. A class that a function makes later, as in a test, is freed with all that it refers to.
 */
export function addClass(list: ClassList, type: Class, site: SourceSite): void {
  if (list.entries === undefined) return void list.decoratedClasses.push(type);
  // The site may have too few frames to show a module that has called the function which declares the class.
  if (isFirstLoad || site.isInModuleBody || new SourceSite().isInModuleBody) return void list.entries.push(type);
  if (list.entries.push(new WeakRef(type)) < 2 * compactedLength) return;
  list.entries = list.entries.filter((entry) => classOfEntry(entry) !== undefined);
  compactedLength = list.entries.length;
}

function classOfEntry(entry: Entry): Class | undefined {
  return typeof entry === 'function' ? entry : entry.deref();
}
