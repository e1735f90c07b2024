import { AnnotationConfigApplicationContext, type Class, type ContextOptions } from 'beanery';
import { CacheManager, type CacheManagerOptions } from 'beanery/cache';
import { TransactionManager } from 'beanery/tx';
import { recordingLogger } from '../../../test/support';
import { recordingAdapter } from '../../tx/test/support';

/** A context with the bean, a transaction manager that needs no database, and a cache manager if it has options. */
export function start<T>(type: Class<T>, options?: CacheManagerOptions, contextOptions: ContextOptions = {}) {
  const logger = recordingLogger();
  const statements: string[] = [];
  const transactions = new TransactionManager(recordingAdapter(statements));
  const context = new AnnotationConfigApplicationContext({ logger, ...contextOptions });
  context.register(type);
  context.registerBean(TransactionManager, () => transactions);
  if (options !== undefined) context.registerBean(CacheManager, () => new CacheManager(options));
  context.refresh();
  return { bean: context.getBean(type), context, transactions, statements, logged: logger.lines };
}

/** What `beanery check` would report. */
export function problemsOf(...types: Class[]) {
  const context = new AnnotationConfigApplicationContext({ logger: recordingLogger() });
  context.register(...types);
  const { problems, warnings } = context.describe();
  return { problems, warnings };
}
