export { Async } from './async';
export { BullMqScheduler, bullMqScheduler } from './bullmq-scheduler';
export type { BullMqSchedulerOptions } from './bullmq-scheduler';
export { Scheduled, Scheduler } from './scheduler';
export type { ScheduleOptions } from './triggers';
