/** Identifies an annotation. The decorators made by `createAnnotation` and the stereotypes are annotation types. */
export interface AnnotationType<Attributes = unknown> {
  readonly annotationName: string;
  /** This is compared instead of the object, so that two installed copies of Beanery agree on the built-in annotations. */
  readonly annotationId: symbol;
  /** Whether a subclass, or an overriding method, carries it too. */
  readonly inherited: boolean;
  /** Whether one class or member may have it more than once. */
  readonly repeatable?: boolean;
  /** This only carries the attributes' type, and is never set. */
  readonly attributesType?: Attributes;
}

/** One annotation on a class, member or parameter. */
export interface AnnotationUse<Attributes = unknown> {
  readonly type: AnnotationType<Attributes>;
  readonly attributes: Attributes;
  /** Set when a decorator made by `composeAnnotations` has brought it. */
  readonly isComposed?: boolean;
}

/** Narrows the candidates of an injection point: a name, an annotation, or an annotation with given attributes. */
export type QualifierValue = string | AnnotationType | AnnotationUse;

/** An annotation that a file gives a bean. It is known by its name alone, and its attributes are compared as text. */
export interface TextQualifier {
  readonly annotationName: string;
  /** `value` also stands for attributes that are no object, as in `@Genre('action')`. */
  readonly texts: Readonly<Record<string, string>>;
}
