import type { MethodInterceptor, MethodInvocation } from 'beanery';

/** The advice of the advisor in resources/beans.xml. */
export class Audit implements MethodInterceptor {
  invoke(invocation: MethodInvocation): unknown {
    const result = invocation.proceed();
    console.log(`audit: ${invocation.method.name}(${invocation.args.join(', ')}) gave ${result}`);
    return result;
  }
}
