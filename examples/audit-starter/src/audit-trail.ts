import { ContextRefreshedEvent, EventListener, ResourceLoader, Service } from 'beanery';
import { AuditSink } from './audit-sink';
import { LineFormat } from './line-format';

@Service()
export class AuditTrail {
  constructor(
    private readonly lines: LineFormat,
    private readonly sink: AuditSink,
    private readonly resources: ResourceLoader,
  ) {}

  record(text: string): void {
    this.sink.write(this.lines.format(text));
  }

  @EventListener(ContextRefreshedEvent)
  begin(): void {
    const banner = this.resources.getResource('classpath:audit-banner.txt').readText();
    this.record(banner.trim());
  }
}
