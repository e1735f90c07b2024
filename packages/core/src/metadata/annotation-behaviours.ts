import { globalState } from '@beanery/support';
import type { AnnotationBehaviour } from '../api/annotation-support';
import type { AnnotationType } from '../api/annotation-type';

interface Behaviours {
  readonly byAnnotation: WeakMap<AnnotationType, AnnotationBehaviour>;
  isAnyApplied: boolean;
}

// Global, so that a context understands the annotations of a library that has its own copy of Beanery.
const behaviours = globalState<Behaviours>('annotation-behaviours.v1', () => ({
  byAnnotation: new WeakMap(),
  isAnyApplied: false,
}));

/** Called when the annotation is put on a class or a member. */
export function noteBehaviour(annotation: AnnotationType, behaviour: AnnotationBehaviour): void {
  behaviours.byAnnotation.set(annotation, behaviour);
  behaviours.isAnyApplied = true;
}

/** `undefined` for an annotation that only records its attributes. */
export function behaviourOf(annotation: AnnotationType): AnnotationBehaviour | undefined {
  return behaviours.byAnnotation.get(annotation);
}

/** While this is false, no class has an annotation with a behaviour, so a context need not search its beans. */
export function isAnyBehaviourApplied(): boolean {
  return behaviours.isAnyApplied;
}
