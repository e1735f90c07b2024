// reflect-metadata adopts a polyfill that loaded before it, and then calls functions that a small one, such as
// @abraham/reflection, does not have. Such a polyfill is hidden while reflect-metadata loads, and stays in charge.
const FUNCTIONS = [
  'decorate',
  'metadata',
  'defineMetadata',
  'getMetadata',
  'getOwnMetadata',
  'hasMetadata',
  'hasOwnMetadata',
];

const reflect = Reflect as unknown as Record<string, unknown>;
const isPartial = 'defineMetadata' in reflect && !('getOwnMetadataKeys' in reflect);
const hidden = isPartial
  ? FUNCTIONS.filter((name) => name in reflect).map((name) => [name, reflect[name]] as const)
  : [];
for (const [name] of hidden) delete reflect[name];

/** Puts the other polyfill back. This file must be imported before reflect-metadata, and this called after. */
export function restoreOtherPolyfill(): void {
  for (const [name, implementation] of hidden) reflect[name] = implementation;
}
