import type { Logger } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { isObject } from '@beanery/support';
import type { CreatedBean, SessionBean } from '../container';
import { StateFields } from './fields';
import { afterEachCall, beforeEachCall } from './intercept';
import { stateIn, withStates } from './record';

/** Gives access to one request's session in a particular framework. */
export interface SessionHost {
  /** This is read again each time, because a handler may regenerate or destroy the session. */
  readonly session: unknown;
  /**
   * Calls `save` whenever the session middleware is about to look at the session. If `save` returns an error, the
   * request must fail. `report` logs an error that can no longer reach an error handler.
   */
  beforeStoring(save: () => Error | undefined, report: (error: Error) => void): void;
}

interface Session {
  beanery?: unknown;
}

/** The session beans that one request has used. Each is a new instance, whose state comes from and goes to the session. */
export class SessionBeans {
  /** The keys are bean names. */
  readonly #restored = new Map<string, StateFields>();
  #watched: Session | undefined;
  /** The `session.beanery` that the beans were last read from or written to. */
  #record: unknown;
  /** Saving also stops after a failure, so that the response that reports the error gets through. */
  #hasStoppedSaving = false;

  constructor(
    private readonly host: SessionHost,
    private readonly logger: Logger,
  ) {}

  restore(created: CreatedBean): void {
    const { bean } = created;
    const session = this.#syncWithSession() ?? refuseWithoutSession(bean);
    const fields = new StateFields(created);
    fields.load(stateIn(session.beanery, bean.name));
    if (this.#restored.size === 0) {
      this.host.beforeStoring(
        () => this.#trySaving(),
        (error) => this.#report(error),
      );
    }
    this.#restored.set(bean.name, fields);
  }

  /** A handler may end its response after the scope has closed. What destroy callbacks leave must not be saved then. */
  close(hasResponded: boolean): void {
    const error = hasResponded ? undefined : this.#trySaving();
    if (error !== undefined) this.#report(error);
    this.#hasStoppedSaving = true;
  }

  #report(error: Error): void {
    this.logger.error('Saving a session failed.', error);
  }

  /** Brings the beans up to date with the request's session, which may have been regenerated or reloaded. */
  #syncWithSession(): Session | undefined {
    const session: Session | undefined = isObject(this.host.session) ? this.host.session : undefined;
    if (session === undefined) return undefined;
    if (session !== this.#watched) this.#watch(session);
    if (session.beanery !== this.#record) {
      for (const [name, fields] of this.#restored) fields.load(stateIn(session.beanery, name));
      this.#record = session.beanery;
    }
    return session;
  }

  #watch(session: Session): void {
    this.#watched = session;
    // A failure is left for the response to meet, where it reaches the error handler.
    beforeEachCall(session, 'save', () => this.#errorOf(() => this.#save()));
    for (const name of ['regenerate', 'reload'])
      afterEachCall(session, name, () => this.#errorOf(() => this.#syncWithSession()));
  }

  #save(): void {
    const session = this.#syncWithSession();
    if (session === undefined) return;
    const states = [...this.#restored].map(([name, fields]) => [name, fields.read()] as const);
    this.#record = session.beanery = withStates(session.beanery, Object.fromEntries(states));
  }

  #trySaving(): Error | undefined {
    const error = this.#errorOf(() => this.#save());
    if (error !== undefined) this.#hasStoppedSaving = true;
    return error;
  }

  #errorOf(action: () => void): Error | undefined {
    try {
      if (!this.#hasStoppedSaving && this.#restored.size > 0) action();
      return undefined;
    } catch (error) {
      return error as Error;
    }
  }
}

function refuseWithoutSession({ name }: SessionBean): never {
  throw exceptionFor({
    code: 'scope-not-active',
    message: `'${name}' belongs to a session scope, and this request has no session.`,
    fix: 'install express-session or @fastify/session ahead of this handler, and use no session bean after destroying the session.',
  });
}
