/** The compiled code on the call stack. It keeps no frames, so nothing else shows that it is there. */
export const running = { depth: 0 };

/** Only the interpreter can tell that beans are asking for each other without end, so it takes deeper requests. */
export const MOST_NESTED_CALLS = 8;
