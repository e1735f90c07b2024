export { AuditModule } from './audit-module';
export { AuditSink } from './audit-sink';
export { AuditTrail } from './audit-trail';
export { Audited } from './audited';
