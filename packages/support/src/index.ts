// Helpers that several packages share and that know nothing of beans. The build copies them into each bundle.
export { canGenerateCode, generate } from './generate';
export { globalState } from './global-state';
export { appendTo, predecessorsOf, reachableFrom, stronglyConnected } from './graph';
export { isPino, isWinston } from './logger-kinds';
export { nearestNames } from './nearest';
export {
  classOf,
  hasMethod,
  isAsyncFunction,
  isClass,
  isClassSyntax,
  isObject,
  isPlainObject,
  isThenable,
  memberNameText,
  messageOf,
  nameException,
  type MemberName,
} from './objects';
export { parametersOf, type Parameters } from './parameters';
export {
  describeSubject,
  observing,
  runAsync,
  runEagerly,
  settle,
  waitFor,
  type Procedure,
  type Subject,
} from './procedure';
