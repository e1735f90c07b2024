// What sibling packages need and users do not. The installed package has no path to it.
export type { AdviceKind } from './advice/advice-kind';
export type { ParameterType } from './pointcut/tree';
export { aopConfigClass } from './aspect/config';
export type {
  AopConfig,
  ConfiguredAdvice,
  ConfiguredAdvisor,
  ConfiguredAspect,
  ConfiguredPointcut,
} from './aspect/config';
