// A bean is otherwise compiled only after more uses than a test makes.
require('@beanery/core/internal').compilation.afterUses = 1;
