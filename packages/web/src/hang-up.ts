const controllers = new WeakMap<object, AbortController>();

/** Returns the controller of a request's signal. It is made on demand, because a signal costs microseconds on Node 20. */
export function hangUpControllerOf(request: object): AbortController {
  let controller = controllers.get(request);
  if (controller === undefined) controllers.set(request, (controller = new AbortController()));
  return controller;
}
