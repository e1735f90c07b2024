export { beanery } from './plugin';
export type { BeaneryPlugin, BeaneryPluginOptions } from './plugin';
