type Import = (file: string) => Promise<unknown>;

/** The global under which the plugin for Vite leaves its `import`, since only Vite's own modules can call that. */
export const HOST_IMPORT = Symbol.for('beanery.host-import.v1');

/** Gives the default of the option `importModule`. */
export function hostImport(): Import | undefined {
  return (globalThis as { [HOST_IMPORT]?: Import })[HOST_IMPORT];
}
