import { Bean, Configuration, AnnotationConfigApplicationContext } from 'beanery';
import { recordingLogger } from '../../../../test/support';

/** Starts a strict context whose one `@Bean` method, `product`, returns `product`. */
export async function contextOf(product: object, destroyMethod?: string) {
  @Configuration()
  class Products {
    @Bean({ destroyMethod }) product(): object {
      return product;
    }
  }
  const logger = recordingLogger();
  const context = await AnnotationConfigApplicationContext.create(Products, { logger, strict: true });
  return Object.assign(context, { logged: logger.lines });
}

/** Closes a context that holds `product`, and gives what it logged. */
export async function closeAsBean(product: object, destroyMethod?: string): Promise<string[]> {
  const context = await contextOf(product, destroyMethod);
  await context.close();
  return context.logged;
}
