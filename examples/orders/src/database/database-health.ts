import { Component, Implements } from 'beanery';
import { HealthIndicator } from 'beanery/observation';
import { Sql } from './sql';

/** Makes /health/ready fail while the database does not answer. */
@Component()
@Implements(HealthIndicator)
export class DatabaseHealth implements HealthIndicator {
  constructor(private readonly sql: Sql) {}

  async health(): Promise<void> {
    await this.sql.query('select 1');
  }
}
