import { BeansException, type Class } from '@beanery/core';
import { classInfo, markers } from '@beanery/core/spi';
import type { ConditionContext } from '../decorators/conditions';
import { COMPONENT_SCAN } from '../decorators/imports';
import { PROPERTY_SOURCE } from '../env/declared-property-sources';
import { consultsRegistry, firstRefusal } from './conditions';
import { IMPORTED_SOURCE } from './import';
import { DEFINITION_LOADER } from './sources';

const EXPANDING = new Set(
  [PROPERTY_SOURCE, COMPONENT_SCAN, markers.import, IMPORTED_SOURCE, DEFINITION_LOADER].map(
    ({ annotationId }) => annotationId,
  ),
);

/** Whether `owner` itself has a decorator that brings further sources. */
export function declaresSources(owner: Class): boolean {
  return classInfo(owner).ownAnnotations.some((use) => EXPANDING.has(use.type.annotationId));
}

/** Whether the environment alone decides the conditions of `type`, and lets it in. */
export function environmentAdmits(type: Class, context: ConditionContext): boolean {
  const annotations = classInfo(type).ownAnnotations;
  try {
    return !consultsRegistry(annotations) && firstRefusal(annotations, context) === undefined;
  } catch (error) {
    // A malformed condition is reported when the class is registered.
    if (error instanceof BeansException) return false;
    throw error;
  }
}
