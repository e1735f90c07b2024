// Sessions outlive a release, and two releases share them during a rolling restart. Any change to what this file or
// encoding.ts writes needs a new version, and the old ones must stay readable.
import { exceptionFor } from '@beanery/core/spi';
import { isPlainObject } from '@beanery/support';
import type { Json } from './encoding';

const VERSION = 1;

/** The state of one bean, keyed by field name. */
export type SavedState = Readonly<Record<string, Json>>;

/** What `session.beanery` holds. */
interface SessionRecord {
  readonly version: typeof VERSION;
  /** The keys are bean names. */
  readonly beans: Readonly<Record<string, SavedState>>;
}

export function stateIn(record: unknown, beanName: string): SavedState {
  const beans = beansIn(record);
  const state = Object.hasOwn(beans, beanName) ? beans[beanName] : {};
  if (isPlainObject(state)) return state;
  throw unreadable(`the state of '${beanName}' is not an object`);
}

/** Returns a new record. A bean that `states` does not name keeps the state that it has in `record`. */
export function withStates(record: unknown, states: SessionRecord['beans']): SessionRecord {
  return { version: VERSION, beans: { ...beansIn(record), ...states } };
}

function beansIn(record: unknown): SessionRecord['beans'] {
  if (record === undefined || record === null) return {};
  const { version, beans } = record as Partial<Record<keyof SessionRecord, unknown>>;
  if (version === VERSION && isPlainObject(beans)) return beans as SessionRecord['beans'];
  if (typeof version !== 'number' || version <= VERSION) throw unreadable('it is not what Beanery writes');
  const reason = `it has format version ${version}, and this release of Beanery reads version ${VERSION}`;
  throw unreadable(reason, 'upgrade Beanery in this process, or destroy the session.');
}

export function unreadable(reason: string, fix = 'destroy the session, and let nothing else write that key.'): Error {
  return exceptionFor({ code: 'unreadable-state', message: `session.beanery cannot be read: ${reason}.`, fix });
}
