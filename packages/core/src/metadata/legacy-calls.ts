// tsc and swc hand a class or a member, with all its legacy decorators, to `Reflect.decorate`. Watching that call shows
// for certain what became of a class, and finds the declaration with a far shorter stack than a decorator would need.
import type { MemberName } from '@beanery/support';
import type { Class } from '../api/keys';
import { captureTrace, type Trace } from '../diagnostics/source-site';

type Decorate = (decorators: unknown, target: unknown, key?: MemberName, detail?: unknown) => unknown;

/** A call of `Reflect.decorate`. */
interface LegacyCall {
  readonly target: unknown;
  readonly key: MemberName | undefined;
  /** Absent when other code has wrapped `Reflect.decorate` since, and so stands between it and the declaration. */
  readonly trace: Trace | undefined;
  /** The classes that Beanery's decorators have been given so far. */
  readonly decorated: Class[];
}

/** The capture, the watcher, the compiler's helper, the declaration, and its caller, should the declaration be Beanery's. */
const FRAMES_TO_DECLARATION = 5;

let current: LegacyCall | undefined;

/** `onReplaced` hears of each class in whose place the decorators have put something else. */
export function watchLegacyCalls(
  onReplaced: (result: unknown, target: unknown, decorated: readonly Class[]) => void,
): void {
  const decorate = Reflect.decorate as Decorate;
  // The name is that of a compiler's helper, so that no copy of Beanery takes this frame for the user's.
  const __decorateAndWatch: Decorate = (decorators, target, key, detail) => {
    const outer = current;
    const trace = Reflect.decorate === __decorateAndWatch ? captureTrace(FRAMES_TO_DECLARATION) : undefined;
    const { decorated } = (current = { target, key, trace, decorated: [] });
    try {
      const result = decorate(decorators, target, key, detail);
      if (key === undefined && result !== target) onReplaced(result, target, decorated);
      return result;
    } finally {
      current = outer;
    }
  };
  Object.assign(Reflect, { decorate: __decorateAndWatch });
}

/** Gives the stack of the call that is decorating this class or member, if there is one. */
export function legacyTraceOf(target: unknown, key: MemberName | undefined): Trace | undefined {
  return current !== undefined && current.target === target && current.key === key ? current.trace : undefined;
}

/** Notes that one of Beanery's decorators was given `type`. Returns false if no class is being decorated by such a call. */
export function noteInLegacyCall(type: Class): boolean {
  if (current === undefined || current.key !== undefined) return false;
  current.decorated.push(type);
  return true;
}
