// @lazy-part values
// Works out the profiles that an environment's properties choose, as Spring Boot does.
import { keysFor, profileNames } from './profiles';
import type { Layer } from './sources/layer';
import { Branch } from './values/branch';
import type { Resolver } from './values/resolution';
import { LIST } from './values/wanted';

interface Properties extends Resolver {
  /** The strongest comes first. */
  layers(): readonly Layer[];
}

/** The profiles that any source includes come first, so the files of the chosen ones beat theirs. */
export function activeProfilesIn(properties: Properties, setInCode: readonly string[]): string[] {
  const included = properties
    .layers()
    .flatMap((layer) => keysFor('profiles.include').flatMap((key) => namesAt([key], properties, [layer])));
  const chosen = setInCode.length > 0 ? setInCode : namesAt(keysFor('profiles.active'), properties);
  return withGroups([...included, ...chosen], properties);
}

/** `inherited` counts when neither code nor a property names a default profile. */
export function defaultProfilesIn(
  properties: Properties,
  setInCode: readonly string[],
  inherited: readonly string[],
): string[] {
  const chosen = setInCode.length > 0 ? setInCode : namesAt(keysFor('profiles.default'), properties);
  return withGroups(chosen.length > 0 ? chosen : inherited, properties);
}

/** Puts the members of each group right after it. Groups may hold groups, even in a circle. */
function withGroups(profiles: readonly string[], properties: Properties): string[] {
  const expanded = new Set<string>();
  const waiting = profiles.toReversed();
  for (let name; (name = waiting.pop()) !== undefined;) {
    if (expanded.has(name)) continue;
    expanded.add(name);
    const keys = keysFor(`profiles.group.${name}`);
    if (name.includes('.')) keys.push(...keysFor(`profiles.group[${name}]`));
    for (const member of namesAt(keys, properties).reverse()) waiting.push(member);
  }
  return [...expanded];
}

/** Of `keys`, the one in the strongest layer counts. */
function namesAt(keys: readonly string[], properties: Properties, layers = properties.layers()): string[] {
  for (const layer of layers) {
    const key = keys.find((each) => layer.setsValueAt(each));
    if (key === undefined) continue;
    const names = properties.resolution().read(new Branch(key, [layer]), LIST);
    return profileNames([names as string].flat(), layer.settingsAt(key)[0].origin);
  }
  return [];
}
