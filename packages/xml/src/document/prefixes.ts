import type { ResolvedName } from './element';

const SPRING_NAMESPACE = /^https?:\/\/www\.springframework\.org\/schema\/(\w+)\/?$/;
const BUILT_IN = ['beans', 'p', 'c', 'util', 'context', 'aop'];
const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';
const XML = 'http://www.w3.org/XML/1998/namespace';
const CONTEXT_ELEMENT = /^(component-scan|(in|ex)clude-filter|annotation-config|property-(placeholder|override))$/;

/** The namespaces that need no handler, by their usual prefixes. */
export const BUILT_IN_NAMESPACES: ReadonlyMap<string, string> = new Map(
  BUILT_IN.map((prefix) => [prefix, `http://www.springframework.org/schema/${prefix}`]),
);

/** The prefixes in force at an element. Files from tutorials often use the usual ones without declaring them. */
export class Prefixes {
  readonly #names = new Map<string, ResolvedName>();

  constructor(
    private readonly declared: ReadonlyMap<string, string> = new Map([
      ...BUILT_IN_NAMESPACES,
      ['xsi', SCHEMA_INSTANCE],
      ['xml', XML],
      ['', ''],
    ]),
    private readonly outer?: Prefixes,
  ) {}

  /** Gives `undefined` for a prefix that is not declared. */
  resolve(name: string): ResolvedName | undefined {
    let resolved = this.#names.get(name);
    if (resolved !== undefined) return resolved;
    const colon = name.indexOf(':');
    const namespaceURI = this.#uriOf(name.slice(0, Math.max(0, colon)));
    if (namespaceURI === undefined) return undefined;
    const localName = name.slice(colon + 1);
    this.#names.set(name, (resolved = { name, localName, namespaceURI, kind: kindOf(namespaceURI, localName) }));
    return resolved;
  }

  #uriOf(prefix: string): string | undefined {
    return this.declared.get(prefix) ?? (this.outer && this.outer.#uriOf(prefix));
  }
}

/** An attribute such as `xsi:schemaLocation` is meant only for editors and validators. */
export function isForXmlTools({ namespaceURI }: ResolvedName): boolean {
  return namespaceURI === XML || namespaceURI.replace('https:', 'http:') === SCHEMA_INSTANCE;
}

function kindOf(namespaceURI: string, localName: string): string | undefined {
  if (namespaceURI === '') return CONTEXT_ELEMENT.test(localName) ? `context:${localName}` : localName;
  const prefix = SPRING_NAMESPACE.exec(namespaceURI)?.[1];
  if (prefix === undefined || !BUILT_IN_NAMESPACES.has(prefix)) return undefined;
  return prefix === 'beans' ? localName : `${prefix}:${localName}`;
}
