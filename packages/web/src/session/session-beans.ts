import { isDeepStrictEqual } from 'node:util';
import type { Logger } from '@beanery/core';
import { exceptionFor, isObject, isPlainObject, type Bean, type OpenScope } from '@beanery/core/internal';
import { StateFields, type SavedState } from './fields';

/** A framework's side of one request's session. */
export interface SessionHost {
  /** Read anew each time, since a handler may regenerate or destroy it. */
  readonly session: unknown;
  /**
   * Has `save` called whenever the session middleware is about to look at the session. If that returns an error, the
   * request must fail; `report` logs one that no error handler can be given.
   */
  beforeStoring(save: () => Error | undefined, report: (error: Error) => void): void;
}

interface Session {
  /** Of express-session. */
  readonly id?: unknown;
  /** Of `@fastify/session`. */
  readonly sessionId?: unknown;
  /** By bean name. */
  beanery?: Readonly<Record<string, SavedState>>;
}

interface Restored {
  readonly fields: StateFields;
  readonly sessionId: unknown;
  /** Its state before this request changed it. */
  readonly before: SavedState;
}

/** The session beans that one request has used. Each is a new instance, whose state comes from and goes to the session. */
export class SessionBeans {
  readonly #restored = new Map<string, Restored>();
  #hasFailed = false;

  constructor(
    private readonly host: SessionHost,
    private readonly scope: OpenScope,
    private readonly logger: Logger,
  ) {}

  restore(bean: Bean, instance: unknown): void {
    const { host } = this;
    const session = this.#session ?? refuseWithoutSession(bean);
    const fields = new StateFields(bean, instance, this.scope);
    const saved = session.beanery?.[bean.name];
    if (isPlainObject(saved)) fields.write(saved);
    const before = fields.read();
    if (this.#restored.size === 0) {
      const report = (error: Error): void => this.logger.error('Saving a session failed.', error);
      host.beforeStoring(() => this.#trySaving(), report);
    }
    this.#restored.set(bean.name, { fields, sessionId: idOf(session), before });
  }

  get #session(): Session | undefined {
    const { session } = this.host;
    return isObject(session) ? session : undefined;
  }

  /** It fails once at most, so that the error's own response gets through. */
  #trySaving(): Error | undefined {
    const session = this.#session;
    if (session === undefined || this.#hasFailed) return undefined;
    try {
      const states = [...this.#restored].map(([name, restored]) => [name, stateFor(session, name, restored)] as const);
      session.beanery = { ...session.beanery, ...Object.fromEntries(states) };
      return undefined;
    } catch (error) {
      this.#hasFailed = true;
      return error as Error;
    }
  }
}

/** A regenerated session gets just what this request has changed: the user who logs in, and not one who logs out. */
function stateFor(session: Session, name: string, { fields, sessionId, before }: Restored): SavedState {
  const state = fields.read();
  if (idOf(session) === sessionId) return state;
  const changed = Object.entries(state).filter(([field, value]) => !isDeepStrictEqual(value, before[field]));
  return { ...session.beanery?.[name], ...Object.fromEntries(changed) };
}

function idOf(session: Session): unknown {
  return session.sessionId ?? session.id;
}

function refuseWithoutSession({ beanName }: Bean): never {
  throw exceptionFor({
    code: 'scope-not-active',
    message: `'${beanName}' belongs to a session scope, and this request has no session.`,
    fix: 'install express-session or @fastify/session ahead of this handler, and use no session bean after destroying the session.',
  });
}
