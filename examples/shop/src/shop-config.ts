import { Bean, Configuration, Value } from 'beanery';

@Configuration()
export class ShopConfig {
  /** A class from a library becomes a bean through a method. */
  @Bean(Intl.NumberFormat)
  money(@Value('${shop.currency}') currency: string): Intl.NumberFormat {
    return new Intl.NumberFormat('en', { style: 'currency', currency });
  }
}
