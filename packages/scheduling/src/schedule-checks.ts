import { assertKnownOptions, badArgument, getAnnotation, type AnnotatedElement, type AnnotationCheck } from 'beanery';
import { Async } from './async';
import { BullMqScheduler } from './bullmq-scheduler';
import { badSchedule, triggerOf, type ScheduleOptions } from './triggers';

const KINDS = ['cron', 'fixedDelay', 'fixedRate'] as const;

/** Checks what the decorator can tell without a context. */
export function checkedOptions(options: ScheduleOptions): ScheduleOptions {
  assertKnownOptions('@Scheduled', options, [...KINDS, 'zone', 'initialDelay', 'shared']);
  const given = KINDS.filter((kind) => options[kind] !== undefined);
  if (given.length !== 1) {
    throw badArgument(`@Scheduled is given ${given.join(' and ') || 'no times'}.`, `give one of: ${KINDS.join(', ')}.`);
  }
  if (options.zone !== undefined && options.cron === undefined) {
    throw badArgument('@Scheduled is given a zone without cron.', 'remove the zone.');
  }
  if (options.shared !== undefined && typeof options.shared !== 'boolean') {
    throw badArgument('The option "shared" of @Scheduled is not true or false.', 'pass true, or leave it out.');
  }
  return options;
}

export function checkSchedule(use: AnnotatedElement<ScheduleOptions>, check: AnnotationCheck): void {
  const { attributes, beanClass, beanName, member, scope } = use;
  const trigger = triggerOf(attributes, check);
  const method = Reflect.get(beanClass.prototype, member as string | symbol) as () => unknown;
  if (method.length > 0) {
    throw badSchedule('The method has parameters, but a schedule passes none.', 'remove them, or give them defaults.');
  }
  if (scope === 'session') throw badSchedule('A run has no session.', 'move the method to a singleton.');
  if (getAnnotation(Async, beanClass, member) !== undefined) {
    check.warn({
      code: 'bad-schedule',
      message: `${use.label} is @Async too, so its schedule cannot keep its runs from overlapping.`,
      fix: 'remove @Async; a scheduled method runs in the background anyway.',
    });
  }
  if (trigger === undefined || !attributes.shared) return;
  const schedulers = check.findBeanNames(beanName, BullMqScheduler);
  if (schedulers.length === 0) {
    check.error({
      code: 'missing-bean',
      message: `${use.label} has a shared schedule, but there is no BullMqScheduler bean.`,
      fix: 'add @Bean(BullMqScheduler) scheduler() { return bullMqScheduler({ connection }); } to a configuration class.',
    });
  } else if (schedulers.length > 1) {
    check.error({
      code: 'ambiguous-bean',
      message: `${use.label} has a shared schedule, and there are several BullMqScheduler beans: ${schedulers.join(', ')}.`,
      fix: 'mark one of them @Primary.',
    });
  }
}
