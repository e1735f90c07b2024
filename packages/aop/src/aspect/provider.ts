import { annotate, installWeaverProvider } from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import { isAdvisor } from '../advice/advisors';
import { AOP_CONFIG } from './config';
import { hasRole, rolesOf } from './roles';
import { AspectWeaver } from './weaver';

/** As a bean, it has the context's advisors and aspects applied through proxies, as Spring applies them. */
export class DefaultAdvisorAutoProxyCreator {}
annotate(['class'], { type: AOP_CONFIG, attributes: { mode: 'proxy' } })(DefaultAdvisorAutoProxyCreator);

installWeaverProvider({
  create(host) {
    const roles = rolesOf(host.beans);
    const isWanted = roles.aspects.length + roles.advisors.length + roles.configs.length > 0;
    return isWanted ? new AspectWeaver(host, roles) : undefined;
  },
  isAdvisor(bean) {
    const type = classOf(bean);
    return isAdvisor(bean) || (type !== undefined && hasRole(type));
  },
});
