import { Service, Value } from 'beanery';
import { Mailer } from '../mail/mailer';
import { Catalog } from './catalog';

/** Found by the scan, and given a bean from the XML file. */
@Service()
export class LoanDesk {
  @Value('${loan.days}') days!: number;

  constructor(
    private readonly catalog: Catalog,
    private readonly mailer: Mailer,
  ) {}

  lend(title: string, reader: string): boolean {
    const isLent = this.catalog.take(title);
    if (isLent) this.mailer.send(reader, `${title} is due in ${this.days} days.`);
    return isLent;
  }
}
