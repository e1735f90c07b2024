import { PropertyOverrideConfigurer, PropertyPlaceholderConfigurer, type PropertyTable } from '@beanery/context';
import type { Element } from '../document/element';
import type { BeansSection } from '../read/section';
import { putsFilesFirst } from '../spring/counterparts';

/** Reads `<context:property-placeholder>` and `<context:property-override>`. */
export function readConfigurer(element: Element, { target, resources }: BeansSection): void {
  const isLenient = element.flag('ignore-unresolvable') === true;
  const configurer =
    element.localName === 'property-placeholder'
      ? Object.assign(new PropertyPlaceholderConfigurer(), {
          ignoreUnresolvablePlaceholders: isLenient,
          trimValues: element.flag('trim-values') === true,
          nullValue: element.getAttribute('null-value'),
        })
      : Object.assign(new PropertyOverrideConfigurer(), { ignoreInvalidKeys: isLenient });
  configurer.location = element.word('location');
  configurer.fileEncoding = element.word('file-encoding');
  configurer.ignoreResourceNotFound = element.flag('ignore-resource-not-found') === true;
  configurer.localOverride = element.flag('local-override') ?? putsFilesFirst(element.word('system-properties-mode'));
  configurer.setEnvironment(target.environment);
  configurer.setResourceLoader(resources);

  const propertiesBean = element.word('properties-ref');
  const order = element.integer('order') ?? configurer.order;
  target.addConfigurer(element.kind as string, element.place(), order, () => {
    if (propertiesBean !== undefined) configurer.properties = target.factory.getBean(propertiesBean) as PropertyTable;
    return configurer.postProcessBeanFactory(target.factory);
  });
}
