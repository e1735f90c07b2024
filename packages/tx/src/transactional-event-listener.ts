import {
  assertKnownOptions,
  badArgument,
  composeAnnotations,
  createAnnotation,
  EventListener,
  type Class,
  type EventListenerOptions,
  type ListenerAnnotator,
  type MethodAnnotator,
} from 'beanery';
import { transactionOfEvent } from './frame';
import type { Transaction } from './transaction';
import { TransactionManager } from './transaction-manager';

/** When a {@link TransactionalEventListener} runs. */
export type TransactionPhase = 'BEFORE_COMMIT' | 'AFTER_COMMIT' | 'AFTER_ROLLBACK' | 'AFTER_COMPLETION';

/** The options of {@link TransactionalEventListener}. */
export interface TransactionalEventListenerOptions<Event = never> extends Pick<
  EventListenerOptions<Event>,
  'condition'
> {
  /** `'AFTER_COMMIT'` by default. */
  readonly phase?: TransactionPhase;
  /** Whether an event that is published outside a transaction is delivered at once. By default it is dropped. */
  readonly fallbackExecution?: boolean;
}

/** The ways to write {@link TransactionalEventListener}. */
export interface TransactionalEventListenerDecorator extends MethodAnnotator {
  <Event>(type: Class<Event>, options?: TransactionalEventListenerOptions<Event>): ListenerAnnotator<Event>;
  (options?: TransactionalEventListenerOptions): MethodAnnotator;
}

const NAME = '@TransactionalEventListener';

const PHASES: Record<TransactionPhase, (transaction: Transaction, deliver: () => unknown) => void> = {
  BEFORE_COMMIT: (transaction, deliver) => transaction.beforeCommit(deliver),
  AFTER_COMMIT: (transaction, deliver) => transaction.afterCommit(deliver),
  AFTER_ROLLBACK: (transaction, deliver) =>
    transaction.afterCompletion((outcome) => outcome === 'ROLLED_BACK' && deliver()),
  AFTER_COMPLETION: (transaction, deliver) => transaction.afterCompletion(deliver),
};

const Checked = createAnnotation<{ fallbackExecution: boolean }>('TransactionalEventListener', {
  targets: ['method'],
  repeatable: true,
  check({ beanName, label, attributes }, check) {
    if (attributes.fallbackExecution || check.findBeanNames(beanName, TransactionManager).length > 0) return;
    check.hint({
      code: 'listener-without-transactions',
      message: `${label} hears only events that are published in a transaction, and there is no TransactionManager bean.`,
      fix: 'define one, or add { fallbackExecution: true }.',
    });
  },
});

function listener(type: Class | undefined, options: TransactionalEventListenerOptions): MethodAnnotator {
  assertKnownOptions(NAME, options, ['phase', 'fallbackExecution', 'condition']);
  const { phase = 'AFTER_COMMIT', fallbackExecution = false, condition } = options;
  if (!Object.hasOwn(PHASES, phase)) {
    throw badArgument(`${NAME} has no phase "${String(phase)}".`, `use one of ${Object.keys(PHASES).join(', ')}.`);
  }
  if (typeof fallbackExecution !== 'boolean') {
    throw badArgument(`The option fallbackExecution of ${NAME} is not true or false.`, 'pass true, or leave it out.');
  }
  const dispatch = (deliver: () => unknown): unknown => {
    const transaction = transactionOfEvent();
    if (transaction !== undefined) return PHASES[phase](transaction, deliver);
    return fallbackExecution ? deliver() : undefined;
  };
  const listening =
    type === undefined
      ? EventListener({ condition, dispatch })
      : EventListener(type as Class<never>, { condition, dispatch });
  return composeAnnotations(listening, Checked({ fallbackExecution }));
}

/**
 * An `@EventListener` that waits for a phase of the transaction in which the event was published. Except before the
 * commit it runs outside that transaction, and its failure is only logged.
 */
export const TransactionalEventListener = function (...args: unknown[]): unknown {
  const [first, second = {}] = args;
  // Used bare, it is given a method's name as a legacy decorator, and a context as a standard one.
  if (typeof second !== 'object' || 'kind' in Object(second))
    return Reflect.apply(listener(undefined, {}), undefined, args);
  if (args.length === 0 || typeof first === 'object') return listener(undefined, first ?? {});
  if (typeof first === 'function') return listener(first as Class, second!);
  throw badArgument(
    `${NAME} was given ${String(first)} instead of a class.`,
    'pass the class of the event. It is undefined if two files import each other.',
  );
} as TransactionalEventListenerDecorator;
