export { AdviceOrder } from './advice/advice-order';
export { AspectJExpressionPointcutAdvisor, DefaultPointcutAdvisor } from './advice/advisors';
export { Advisor } from './advice/contracts';
export type {
  Advice,
  AfterAdvice,
  AfterReturningAdvice,
  MethodBeforeAdvice,
  MethodInterceptor,
  PointcutAdvisor,
  ThrowsAdvice,
} from './advice/contracts';
export {
  AfterAdviceInterceptor,
  AfterReturningAdviceInterceptor,
  MethodBeforeAdviceInterceptor,
  ThrowsAdviceInterceptor,
} from './advice/interceptors';
export type { JoinPoint, MethodInvocation, ProceedingJoinPoint } from './advice/join-point';
export type { AopMode } from './aspect/config';
export {
  After,
  AfterReturning,
  AfterThrowing,
  Around,
  Aspect,
  Before,
  EnableAspectJAutoProxy,
  Pointcut,
} from './aspect/decorators';
export type {
  AdviceOptions,
  AfterReturningOptions,
  AfterThrowingOptions,
  AspectOptions,
  AutoProxyOptions,
  ValueClass,
} from './aspect/decorators';
export { pointcut } from './pointcut/builder';
export type { PointcutBuilder } from './pointcut/builder';
export type { ClassFilter, Method, MethodMatcher, PointcutSource } from './pointcut/contracts';
export { parameterNamesOf } from './pointcut/parameter-names';
export { AspectJExpressionPointcut } from './pointcut/tree-pointcut';
export { AopUtils } from './proxy/aop-utils';
export { AdvisedSupport, ProxyFactory } from './proxy/proxy-factory';
export { ProxyFactoryBean } from './proxy/proxy-factory-bean';
export { SingletonTargetSource } from './proxy/target-source';
export type { TargetSource } from './proxy/target-source';
export { DefaultAdvisorAutoProxyCreator } from './aspect/provider';
