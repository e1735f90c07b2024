import type { EdgeKind } from '../api/description';
import type { InjectionSite } from '../classes/injection-sites';
import { linkConfiguredValue } from './link-values';
import type { Linker } from './linker';
import type { ValueSource } from './links';

/** Gives the source for a parameter or a field, whether it asks for beans or for a value. */
export function linkSite(linker: Linker, site: InjectionSite, kind: EdgeKind): ValueSource {
  return site.dependency.shape === 'value' ? linkConfiguredValue(linker, site, kind) : linker.beansAt(site, kind);
}
