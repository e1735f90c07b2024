let allowed: boolean | undefined;
let generated = 0;

/** False under `--disallow-code-generation-from-strings`, and wherever else `new Function` is refused. */
export function canGenerateCode(): boolean {
  if (allowed === undefined) {
    try {
      new Function('');
      allowed = true;
    } catch {
      allowed = false;
    }
  }
  return allowed;
}

/**
 * Runs `body` in strict mode with `constants` in scope, and gives what it returns. Ask {@link canGenerateCode} first.
 * Only text written in Beanery may go into `label`, `body` and the constants' keys: users' names travel as values.
 */
export function generate<T>(label: string, constants: Readonly<Record<string, unknown>>, body: string): T {
  // `const`, unlike a parameter, is folded into optimised code.
  const declarations = Object.keys(constants).map((name, index) => `const ${name} = constants[${index}];`);
  // V8 shares type feedback between functions with the same source text, so each gets its own number.
  const source = `'use strict';\n${declarations.join('\n')}\n${body}\n//# sourceURL=beanery:${label}-${++generated}`;
  return (new Function('constants', source) as (values: unknown[]) => T)(Object.values(constants));
}
