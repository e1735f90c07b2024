import type { AnnotationType, Class } from '@beanery/core';
import { findRecord, origins, type BeanInfo, type MemberRecord } from '@beanery/core/spi';
import { appendTo } from '@beanery/support';
import type { MethodModel, Target } from '../pointcut/target';

/** Where an annotation is used. `member` is absent for a class. */
export interface AnnotationSite {
  readonly type: AnnotationType;
  readonly owner: Class;
  readonly member?: MemberRecord;
}

/** The names that a container's pointcuts could mean. Each list is gathered when first needed, which is seldom. */
export class Vocabulary {
  #beanTypes: Class[] | undefined;
  #types: Class[] | undefined;
  #methods: MethodModel[] | undefined;
  #annotations: AnnotationSite[] | undefined;
  #bySimpleName: Map<string, Class[]> | undefined;

  constructor(
    readonly beans: readonly BeanInfo[],
    private readonly targets: () => Target[],
  ) {}

  /** The classes and tokens that beans answer to. */
  get beanTypes(): readonly Class[] {
    return (this.#beanTypes ??= [...new Set(this.beans.flatMap(({ keys }) => keys))]);
  }

  /** Those, and the types in their methods' signatures. */
  get types(): readonly Class[] {
    return (this.#types ??= [...new Set([...this.beanTypes, ...this.methods.flatMap(signatureTypesOf)])]);
  }

  get methods(): readonly MethodModel[] {
    return (this.#methods ??= this.targets().flatMap(({ methods }) => methods));
  }

  get annotations(): readonly AnnotationSite[] {
    return (this.#annotations ??= this.beanTypes.flatMap(annotationSitesOf));
  }

  /** A factory's product may have methods that its declared type has not. */
  noteProduct(): void {
    this.#methods = this.#types = undefined;
  }

  classesNamed(simpleName: string): readonly Class[] {
    if (this.#bySimpleName === undefined) {
      const index = (this.#bySimpleName = new Map<string, Class[]>());
      for (const type of this.types) appendTo(index, origins.simpleNameOf(type), type);
    }
    return this.#bySimpleName.get(simpleName) ?? [];
  }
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
