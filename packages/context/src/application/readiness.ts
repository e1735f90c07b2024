/** The contexts that `Application.run` has made, and whose runners have not ended yet. */
export const awaitingRunners = new WeakSet<object>();
