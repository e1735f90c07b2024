import type { AnnotationType } from '../api/annotation-type';
import type { Dependency, DependencyDescriptor, KeyReference } from '../api/dependencies';
import type { Class } from '../api/keys';
import type { ValueType } from '../api/value-types';

/** Makes the type of one of Beanery's own annotations. Every installed copy gives the same name the same identity. */
export function builtInAnnotation<Attributes = undefined>(name: string, inherited = false): AnnotationType<Attributes> {
  return { annotationName: name, annotationId: Symbol.for(`beanery.@${name}`), inherited };
}

export function isBuiltInAnnotation(type: AnnotationType): boolean {
  return Symbol.keyFor(type.annotationId) !== undefined;
}

export interface ComponentAttributes {
  readonly name?: string;
  readonly inject?: readonly Dependency[];
  readonly initMethod?: string;
  readonly destroyMethod?: string;
  readonly aware?: boolean;
}

export interface AutowiredAttributes {
  /** The dependency of a field, a setter or a parameter. */
  readonly dependency?: Dependency;
  /** The dependencies of a method's parameters. */
  readonly inject?: readonly Dependency[];
  readonly required: boolean;
}

/** The annotations that core reads, or that more than one package writes. Their decorators live where users expect. */
export const markers = {
  component: builtInAnnotation<ComponentAttributes>('Component'),
  configuration: builtInAnnotation('Configuration'),
  import: builtInAnnotation<readonly Class[]>('Import'),
  implements: builtInAnnotation<readonly Class[]>('Implements', true),
  order: builtInAnnotation<number>('Order', true),
  qualifier: builtInAnnotation<string>('Qualifier', true),
  lazy: builtInAnnotation<boolean>('Lazy'),
  autowired: builtInAnnotation<AutowiredAttributes>('Autowired'),
  value: builtInAnnotation<DependencyDescriptor>('Value'),
  typed: builtInAnnotation<ValueType>('Typed', true),
  lookup: builtInAnnotation<KeyReference | undefined>('Lookup'),
  postConstruct: builtInAnnotation<object>('PostConstruct'),
  preDestroy: builtInAnnotation<object>('PreDestroy'),
} as const;
