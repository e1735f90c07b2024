import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isEsModule } from '@beanery/context/spi';

/** A loader may add a query to a module's address, so the paths are compared. */
const HOOKS = `
let from, to;
export function initialize(data) {
  ({ from, to } = data);
}
export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  return found.url.split('?')[0] === from ? next(to, context) : found;
}`;

/** Makes each import of `file` give `replacement`, which has been loaded and has the same module format. */
export function replaceModule(file: string, replacement: string): void {
  if (isEsModule(file)) {
    const data = { from: pathToFileURL(file).href, to: pathToFileURL(replacement).href };
    register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, { data });
  } else require.cache[file] = require.cache[replacement];
}
