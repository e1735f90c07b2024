import { Bean, ComponentScan, ConditionalOnMissingBean, Configuration, PropertySource } from 'beanery';
import { AuditSink } from './audit-sink';
import { AuditTrail } from './audit-trail';

@Configuration({ exports: [AuditTrail, AuditSink] })
@ComponentScan()
@PropertySource('classpath:audit-defaults.properties', { defaults: true })
export class AuditModule {
  @Bean(AuditSink)
  @ConditionalOnMissingBean()
  consoleSink(): AuditSink {
    return { write: (line) => console.log(line) };
  }
}
