/** Counts the compiled functions on the call stack. They keep no frames, so nothing else shows that they are there. */
export const compiledCalls = { depth: 0 };

/** Only the interpreter can tell that beans are asking for each other without end, so it takes deeper requests. */
export const MOST_NESTED_CALLS = 8;
