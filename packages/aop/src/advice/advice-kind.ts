/** They are listed from the outside in, which is their order within one aspect. */
export const ADVICE_KINDS = ['around', 'before', 'after', 'afterReturning', 'afterThrowing'] as const;
export type AdviceKind = (typeof ADVICE_KINDS)[number];

/** Whether advice of this kind receives the call's result or its error. */
export function receivesOutcome(kind: AdviceKind): boolean {
  return kind === 'afterReturning' || kind === 'afterThrowing';
}
