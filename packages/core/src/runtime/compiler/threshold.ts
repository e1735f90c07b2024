/** A bean is compiled after this many uses, because compiling costs about as much as that many interpreted ones. */
export const COMPILE_AFTER_USES = 50;
