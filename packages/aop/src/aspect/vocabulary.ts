import type { AnnotationType, Class } from '@beanery/core';
import { findRecord, origins, type BeanInfo, type MemberRecord } from '@beanery/core/spi';
import type { MethodModel, Target } from '../pointcut/target';

/** Where an annotation is used. `member` is absent for a class. */
export interface AnnotationSite {
  readonly type: AnnotationType;
  readonly owner: Class;
  readonly member?: MemberRecord;
}

/** Knows what pointcuts see of each bean. */
interface TargetIndex {
  /** These include what factories have made so far. */
  readonly targets: readonly Target[];
  targetOf(bean: BeanInfo): Target | undefined;
}

/** The names that a container's pointcuts could mean. Each list is gathered when first needed, which is seldom. */
export class Vocabulary {
  #beanTypes: Class[] | undefined;
  #types: Class[] | undefined;
  #methods: MethodModel[] | undefined;
  #annotations: AnnotationSite[] | undefined;
  #bySimpleName: Map<string, Set<Class>> | undefined;
  readonly #candidates: BeanInfo[] = [];
  /** The container's beans, in registration order. */
  readonly beans: BeanInfo[] = [];

  constructor(private readonly index: () => TargetIndex) {}

  /** `candidates` are those of the beans that may be advised. */
  add(beans: readonly BeanInfo[], candidates: readonly BeanInfo[]): void {
    for (const bean of beans) this.beans.push(bean);
    for (const bean of candidates) this.#candidates.push(bean);
    this.#beanTypes = this.#types = this.#methods = this.#annotations = undefined;
    // Matching asks for this index, so it is extended instead of being built again for every late bean.
    if (this.#bySimpleName === undefined) return;
    const methods = this.#targetsOf(candidates).flatMap((target) => target.methods);
    indexBySimpleName(this.#bySimpleName, [...beans.flatMap(({ keys }) => keys), ...methods.flatMap(signatureTypesOf)]);
  }

  /** The classes and tokens that beans answer to. */
  get beanTypes(): readonly Class[] {
    return (this.#beanTypes ??= [...new Set(this.beans.flatMap(({ keys }) => keys))]);
  }

  /** The bean types, and the types in the signatures of their methods. */
  get types(): readonly Class[] {
    return (this.#types ??= [...new Set([...this.beanTypes, ...this.methods.flatMap(signatureTypesOf)])]);
  }

  /** The methods of every declared type, and of what factories have made so far. */
  get methods(): readonly MethodModel[] {
    this.#methods ??= [...new Set([...this.#targetsOf(this.#candidates), ...this.index().targets])].flatMap(
      ({ methods }) => methods,
    );
    return this.#methods;
  }

  get annotations(): readonly AnnotationSite[] {
    return (this.#annotations ??= this.beanTypes.flatMap(annotationSitesOf));
  }

  /** A factory's product may have methods that its declared type has not. */
  noteProduct(): void {
    this.#methods = this.#types = undefined;
  }

  classesNamed(simpleName: string): readonly Class[] {
    this.#bySimpleName ??= indexBySimpleName(new Map(), this.types);
    return [...(this.#bySimpleName.get(simpleName) ?? [])];
  }

  #targetsOf(beans: readonly BeanInfo[]): Target[] {
    return beans.flatMap((bean) => this.index().targetOf(bean) ?? []);
  }
}

function indexBySimpleName(index: Map<string, Set<Class>>, types: readonly Class[]): Map<string, Set<Class>> {
  for (const type of types) {
    const name = origins.simpleNameOf(type);
    index.set(name, (index.get(name) ?? new Set<Class>()).add(type));
  }
  return index;
}

function signatureTypesOf({ parameterTypes = [], returnType }: MethodModel): Class[] {
  return [...parameterTypes, returnType].filter((type) => typeof type === 'function');
}

export function annotationSitesOf(owner: Class): AnnotationSite[] {
  const { annotations = [], members = [] } = findRecord(owner) ?? {};
  const sites: AnnotationSite[] = annotations.map(({ type }) => ({ type, owner }));
  for (const member of members) {
    for (const { type } of member.annotations.concat(...member.parameters.filter(Boolean))) {
      sites.push({ type, owner, member });
    }
  }
  return sites;
}
