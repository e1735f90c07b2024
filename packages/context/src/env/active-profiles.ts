import { keysFor, profileNames } from './profiles';
import type { Layer } from './sources/layer';
import { Branch } from './values/branch';
import type { Resolver } from './values/resolution';
import { LIST } from './values/wanted';

const ACTIVE = keysFor('profiles.active');
const DEFAULT = keysFor('profiles.default');
const INCLUDE = keysFor('profiles.include');

/** Works out the profiles that an environment's properties choose, as Spring Boot does. */
export class ProfileChoice {
  readonly #layers: readonly Layer[];
  readonly #resolver: Resolver;

  /** `layers` are strongest first. */
  constructor(layers: readonly Layer[], resolver: Resolver) {
    this.#layers = layers;
    this.#resolver = resolver;
  }

  /** The profiles that any source includes come first, so the files of the chosen ones beat theirs. */
  active(setInCode: readonly string[]): string[] {
    const included = this.#layers.flatMap((layer) => INCLUDE.flatMap((key) => this.#namesAt([key], [layer])));
    return this.#withGroups([...included, ...(setInCode.length > 0 ? setInCode : this.#namesAt(ACTIVE))]);
  }

  /** `fallback` counts when neither code nor a property names a default profile. */
  defaults(setInCode: readonly string[], fallback: () => readonly string[]): string[] {
    const chosen = setInCode.length > 0 ? setInCode : this.#namesAt(DEFAULT);
    return this.#withGroups(chosen.length > 0 ? chosen : fallback());
  }

  /** Puts the members of each group right after it. Groups may hold groups, even in a circle. */
  #withGroups(profiles: readonly string[]): string[] {
    const expanded = new Set<string>();
    const waiting = profiles.toReversed();
    for (let name; (name = waiting.pop()) !== undefined;) {
      if (expanded.has(name)) continue;
      expanded.add(name);
      const keys = keysFor(`profiles.group.${name}`);
      if (name.includes('.')) keys.push(...keysFor(`profiles.group[${name}]`));
      for (const member of this.#namesAt(keys).reverse()) waiting.push(member);
    }
    return [...expanded];
  }

  /** Of `keys`, the one in the strongest layer counts. */
  #namesAt(keys: readonly string[], layers = this.#layers): string[] {
    for (const layer of layers) {
      const key = keys.find((each) => layer.setsValueAt(each));
      if (key === undefined) continue;
      const names = this.#resolver.resolution().read(new Branch(key, [layer]), LIST);
      return profileNames([names as string].flat(), layer.settingsAt(key)[0].origin);
    }
    return [];
  }
}
