import { AfterReturning, Aspect, createAnnotation, pointcut, type JoinPoint } from 'beanery';
import { AuditTrail } from './audit-trail';

/** Records each call of a method that returns. */
export const Audited = createAnnotation('Audited');

@Aspect()
export class AuditAspect {
  constructor(private readonly trail: AuditTrail) {}

  @AfterReturning(pointcut.annotatedWith(Audited))
  record(call: JoinPoint): void {
    this.trail.record(call.method.label);
  }
}
