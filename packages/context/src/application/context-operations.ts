import type { ScopeHandle } from '@beanery/core';
import { describeContainer, wrongArgument } from '@beanery/core/spi';
import type { Environment } from '../env/environment';
import type { ApplicationContext, ContextDescription } from './application-context';
import type { RunningContext } from './running-context';

export function describeContext(running: RunningContext, environment: Environment): ContextDescription {
  const { problems, warnings, hints } = running.runSync(running.check(false), 'call validateAsync() first.');
  return {
    ...describeContainer(running.steps.container, problems),
    warnings: [...warnings],
    hints: [...hints],
    profiles: environment.getActiveProfiles(),
    properties: environment.describe(),
  };
}

export async function runInNewScope<R>(
  context: ApplicationContext,
  running: RunningContext,
  action: (scope: ScopeHandle) => R,
): Promise<Awaited<R>> {
  if (typeof action !== 'function') throw wrongArgument('runInScope', action, 'a function; openScope takes a name');
  const scope = context.openScope();
  let result: Awaited<R>;
  try {
    result = await scope.run(action);
  } catch (error) {
    // The action's own error is the one that its caller must see.
    await scope.close().catch((failure: unknown) => running.logger.error('Closing a scope failed.', failure));
    throw error;
  }
  await scope.close();
  return result;
}
