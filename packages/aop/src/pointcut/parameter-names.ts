// @lazy-part parameter-names
import { parametersOf } from '@beanery/support';
import type { Method } from './contracts';
import type { MethodModel } from './target';

/**
 * Reads the names of a method's parameters from its source, so a minifier changes them. A destructured parameter has
 * none. It is not a member of {@link Method}, because then every bundle would carry a JavaScript parser.
 */
export function parameterNamesOf(method: Method): readonly (string | undefined)[] | undefined {
  const { code } = method as Partial<MethodModel>;
  return code && parametersOf(code)?.names;
}
