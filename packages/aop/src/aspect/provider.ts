import { annotate, classInfo, installWeaverProvider } from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import { isAdvisor } from '../advice/advisors';
import { AOP_CONFIG } from './config';
import { hasRole, switchesAspectsOn } from './roles';
import { createWeaver } from './weaver';

/** Register it as a bean to apply the context's advisors and aspects through proxies, as Spring does. */
export class DefaultAdvisorAutoProxyCreator {}
annotate(['class'], { type: AOP_CONFIG, attributes: { mode: 'proxy' } })(DefaultAdvisorAutoProxyCreator);

installWeaverProvider({
  needsWeaver: (beans) => beans.some(hasRole),
  create: (host) => (host.beans.some(hasRole) ? createWeaver(host) : undefined),
  isAdvisor(bean) {
    const type = classOf(bean);
    return isAdvisor(bean) || (type !== undefined && switchesAspectsOn(classInfo(type).annotations));
  },
});
