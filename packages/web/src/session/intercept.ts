import { types } from 'node:util';
import { hasMethod } from '@beanery/support';

type Method = (...args: unknown[]) => unknown;

export function beforeEachCall(target: object, name: string, action: () => void): void {
  wrap(target, name, (call, args) => {
    action();
    return call(...args);
  });
}

/** The method takes a callback or returns a promise. `action` runs when it has ended, before its caller is told. */
export function afterEachCall(target: object, name: string, action: () => void): void {
  wrap(target, name, (call, args) => {
    const callback = args.at(-1);
    if (typeof callback === 'function') {
      return call(...args.slice(0, -1), (...results: unknown[]) => {
        action();
        return callback(...results);
      });
    }
    const result = call(...args);
    return types.isPromise(result) ? result.finally(action) : result;
  });
}

/** The wrapper is not enumerable, or a store would take it for data. */
function wrap(target: object, name: string, around: (call: Method, args: unknown[]) => unknown): void {
  if (!hasMethod(target, name)) return;
  const call = (Reflect.get(target, name) as Method).bind(target);
  const value: Method = (...args) => around(call, args);
  Reflect.defineProperty(target, name, { value, enumerable: false, writable: true, configurable: true });
}
