import { token } from 'beanery';

/** Where the lines of the trail go. An application's own bean replaces the one that prints them. */
export interface AuditSink {
  write(line: string): void;
}
export const AuditSink = token<AuditSink>('AuditSink');
