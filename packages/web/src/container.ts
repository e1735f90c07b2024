// Everything that this package needs from the container beyond its public API.
import type { ApplicationContext } from '@beanery/context';
import type { BeanFactory, Class, DefaultListableBeanFactory, Logger, ScopeHandle } from '@beanery/core';
import type { OpenScope } from '@beanery/core/spi';

/** A bean of the session scope, as its definition describes it. */
export interface SessionBean {
  /** The bean's state is stored under this name. */
  readonly name: string;
  readonly type: Class | undefined;
  readonly location: string | undefined;
}

/** An instance of a session bean that has just been injected and initialised. */
export interface CreatedBean {
  readonly bean: SessionBean;
  readonly instance: unknown;
  /** Tells whether the container passed this value to the bean's constructor, factory, setters or fields. */
  isSupplied(value: unknown): boolean;
}

export function loggerOf(factory: BeanFactory): Logger {
  return (factory as DefaultListableBeanFactory).container.reporter.logger;
}

/** Lists the session beans of a context and of its ancestors, without creating any. */
export function sessionBeansOf(context: ApplicationContext): SessionBean[] {
  const catalogs = context.getBeanFactory().container.catalog.lineage();
  return catalogs.flatMap(({ nodesInFocus }) => nodesInFocus.filter(({ scope }) => scope === 'session'));
}

/** The request scope and the session scope of one HTTP request. They are entered and closed together. */
export class HttpScopes {
  readonly #request: OpenScope;
  readonly #session: OpenScope;

  /** `onSessionBean` sees each session bean before any caller does. */
  constructor(
    private readonly context: ApplicationContext,
    onSessionBean: (created: CreatedBean) => void,
  ) {
    this.#request = context.openScope('request') as OpenScope;
    // This scope is opened even without session middleware, so that a lookup never reaches another request's scope.
    const session = (this.#session = context.openScope('session') as OpenScope);
    session.onCreated = (bean, instance) =>
      onSessionBean({ bean: bean.node, instance, isSupplied: (value) => session.hasSupplied(value, bean) });
  }

  get request(): ScopeHandle {
    return this.#request;
  }

  run<R>(action: () => R): R {
    return this.#request.runWithin(this.#session, action);
  }

  /** The request's beans are destroyed first, because their destroy callbacks may use the session's. */
  close(): void {
    if (this.#request.closesAtOnce && this.#session.closesAtOnce) {
      void this.#request.close();
      void this.#session.close();
      return;
    }
    const report = (error: unknown): void =>
      loggerOf(this.context.getBeanFactory()).error('Closing the scope of a request failed.', error);
    this.run(() => {
      const closeSession = (): void => void this.#session.close().catch(report);
      const closing = this.#request.close().catch(report);
      if (this.#request.isClosed) closeSession();
      else void closing.then(closeSession);
    });
  }
}
