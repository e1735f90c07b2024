import type { Procedure } from '@beanery/support';
import type { ApplicationContext } from './application-context';

/** Runs in place of a refresh, and never lets it go on. */
export type Inspector = (context: ApplicationContext, canWait: boolean) => Procedure<never>;

// The inspector is global, so that a copy of Beanery inside a bundle or a dependency does not start either.
const INSPECTOR = Symbol.for('beanery.inspector.v1');
const holder = globalThis as { [INSPECTOR]?: Inspector };

/** The `beanery` command loads an application's modules, and calls this so that none of them starts the application. */
export function divertRefreshes(inspector: Inspector): void {
  holder[INSPECTOR] = inspector;
}

export function* yieldToInspector(context: ApplicationContext, canWait: boolean): Procedure<void> {
  yield* holder[INSPECTOR]?.(context, canWait) ?? [];
}
