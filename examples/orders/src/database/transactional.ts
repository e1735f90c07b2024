import { Around, Aspect, createAnnotation, type ProceedingJoinPoint } from 'beanery';
import { Sql } from './sql';

/** Runs an async method in a transaction: the caller's if there is one. A rejection rolls all of it back. */
export const Transactional = createAnnotation('Transactional');

@Aspect()
export class TransactionAspect {
  constructor(private readonly sql: Sql) {}

  /** Because this is `async`, a `@Transactional` method that is not fails the start. */
  @Around('@annotation(Transactional)')
  async inTransaction(call: ProceedingJoinPoint): Promise<unknown> {
    return this.sql.inTransaction(async () => call.proceed());
  }
}
