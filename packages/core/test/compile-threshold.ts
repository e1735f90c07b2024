// The projects that test the compiler use this in place of the shipped threshold, which no test's beans would reach.
export let COMPILE_AFTER_USES = 1;

export function compileAfter(uses: number): void {
  COMPILE_AFTER_USES = uses;
}
