// A bean is otherwise compiled only after more uses than a test makes.
require('@beanery/core/spi').compilation.afterUses = 1;
