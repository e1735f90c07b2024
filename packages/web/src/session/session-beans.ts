import type { Logger } from '@beanery/core';
import { exceptionFor, type Bean, type OpenScope } from '@beanery/core/spi';
import { isObject } from '@beanery/support';
import { StateFields } from './fields';
import { afterEachCall, beforeEachCall } from './intercept';
import { stateIn, withStates } from './record';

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
  beanery?: unknown;
}

/** The session beans that one request has used. Each is a new instance, whose state comes from and goes to the session. */
export class SessionBeans {
  /** By bean name. */
  readonly #restored = new Map<string, StateFields>();
  #watched: Session | undefined;
  /** The `session.beanery` that the beans were last read from or written to. */
  #record: unknown;
  /** Set by a failure too, so that the error's own response gets through. */
  #hasStoppedSaving = false;

  constructor(
    private readonly host: SessionHost,
    private readonly scope: OpenScope,
    private readonly logger: Logger,
  ) {}

  restore(bean: Bean, instance: unknown): void {
    const session = this.#follow() ?? refuseWithoutSession(bean);
    const fields = new StateFields(bean, instance, this.scope);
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
  #follow(): Session | undefined {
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
    beforeEachCall(session, 'save', () => this.#attempt(() => this.#save()));
    for (const name of ['regenerate', 'reload'])
      afterEachCall(session, name, () => this.#attempt(() => this.#follow()));
  }

  #save(): void {
    const session = this.#follow();
    if (session === undefined) return;
    const states = [...this.#restored].map(([name, fields]) => [name, fields.read()] as const);
    this.#record = session.beanery = withStates(session.beanery, Object.fromEntries(states));
  }

  #trySaving(): Error | undefined {
    const error = this.#attempt(() => this.#save());
    if (error !== undefined) this.#hasStoppedSaving = true;
    return error;
  }

  #attempt(action: () => void): Error | undefined {
    try {
      if (!this.#hasStoppedSaving && this.#restored.size > 0) action();
      return undefined;
    } catch (error) {
      return error as Error;
    }
  }
}

function refuseWithoutSession({ beanName }: Bean): never {
  throw exceptionFor({
    code: 'scope-not-active',
    message: `'${beanName}' belongs to a session scope, and this request has no session.`,
    fix: 'install express-session or @fastify/session ahead of this handler, and use no session bean after destroying the session.',
  });
}
