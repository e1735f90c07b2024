export { renderGraph } from './render';
export type { GraphFormat, GraphOptions } from './render';
