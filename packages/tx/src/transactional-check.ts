import { AopUtils, type AnnotatedElement, type AnnotationCheck, type Class } from 'beanery';
import type { Propagation } from './definition';
import { TransactionManager } from './transaction-manager';
import { definitionOf, type TransactionalOptions } from './transactional-attributes';

type Use = AnnotatedElement<TransactionalOptions>;

interface UnusedOptions {
  readonly options: readonly (keyof TransactionalOptions)[];
  readonly reason: string;
}

const NEVER_BEGINS: UnusedOptions = { options: ['readOnly', 'timeout'], reason: 'never begins a transaction' };
const RUNS_WITHOUT: UnusedOptions = {
  options: ['isolation', 'readOnly', 'timeout', 'noRollbackFor'],
  reason: 'runs without a transaction',
};
const UNUSED_OPTIONS: Partial<Record<Propagation, UnusedOptions>> = {
  SUPPORTS: NEVER_BEGINS,
  MANDATORY: NEVER_BEGINS,
  NOT_SUPPORTED: RUNS_WITHOUT,
  NEVER: RUNS_WITHOUT,
};

/** Finds what would keep one use of `@Transactional` from working. */
export function checkTransactional(use: Use, check: AnnotationCheck): void {
  checkAsync(use, check);
  checkOptions(use, check);
  checkManager(use, check);
}

function checkAsync({ member, isAsync, label, beanClass }: Use, check: AnnotationCheck): void {
  if (member !== undefined && !isAsync) {
    check.error({
      code: 'transactional-not-async',
      message: `${label} has @Transactional, but is not async, so its caller could not wait for the commit.`,
      fix: 'make the method async.',
    });
  } else if (member === undefined && !hasAsyncMethod(beanClass)) {
    check.warn({
      code: 'transactional-not-async',
      message: `@Transactional on ${label} does nothing, because on a class it covers async methods, and there is none.`,
      fix: 'make the methods that need a transaction async.',
    });
  }
}

function hasAsyncMethod(type: Class): boolean {
  return AopUtils.canApply('execution(async * *(..))', type);
}

function checkOptions({ label, attributes }: Use, check: AnnotationCheck): void {
  try {
    definitionOf(`@Transactional on ${label}`, attributes, check);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return check.error({ code: 'bad-option', message: error.message, fix: 'correct the option.' });
  }
  const { propagation = 'REQUIRED' } = attributes;
  const unused = UNUSED_OPTIONS[propagation];
  if (unused === undefined) return;
  for (const option of unused.options) {
    if (attributes[option] === undefined) continue;
    check.warn({
      code: 'unused-transaction-option',
      message: `The option ${option} of ${label} does nothing, because ${propagation} ${unused.reason}.`,
      fix: 'remove the option, or change the propagation.',
    });
  }
}

function checkManager({ beanName, label, attributes: { manager } }: Use, check: AnnotationCheck): void {
  const names = check.findBeanNames(beanName, TransactionManager, manager);
  if (names.length === 1) return;
  if (names.length > 1) {
    return check.error({
      code: 'ambiguous-transaction-manager',
      message: `${label} has @Transactional, and nothing decides between the TransactionManager beans ${listed(names)}.`,
      fix: `choose one, as in @Transactional({ manager: '${names[0]}' }), or mark one @Primary.`,
    });
  }
  const others = manager === undefined ? [] : check.beanFactory.getBeanNamesForType(TransactionManager);
  check.error({
    code: 'missing-transaction-manager',
    message: `${label} has @Transactional, but it can use no TransactionManager bean${manager === undefined ? '' : ` named '${manager}'`}.`,
    fix:
      others.length > 0
        ? `name one of ${listed(others)}.`
        : 'define one, as in @Bean(TransactionManager) transactions() { return new TransactionManager(pgAdapter(pool)); }',
  });
}

function listed(names: readonly string[]): string {
  return names.map((name) => `'${name}'`).join(', ');
}
