import { messageOf, settle, type Procedure } from '@beanery/support';
import { BeansException, exceptionFor } from '../diagnostics/exceptions';

/** Calls user code outside any bean's creation, and awaits it. */
export function* callHook(owner: string, hook: string, call: () => unknown, code = 'creation-failed'): Procedure<void> {
  const what = `${hook}() of ${owner}`;
  try {
    yield* settle(call(), what);
  } catch (cause) {
    if (cause instanceof BeansException) throw cause;
    throw exceptionFor({
      code,
      message: `${what} threw "${messageOf(cause)}".`,
      cause,
      fix: 'see the cause of this error.',
    });
  }
}
