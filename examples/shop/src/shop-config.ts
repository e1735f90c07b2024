import { Bean, Configuration, PropertySource, Value } from 'beanery';

@Configuration()
@PropertySource('classpath:application.yml')
export class ShopConfig {
  /** A class from a library becomes a bean through a method. */
  @Bean(Intl.NumberFormat)
  money(@Value('${shop.currency}') currency: string): Intl.NumberFormat {
    return new Intl.NumberFormat('en', { style: 'currency', currency });
  }
}
