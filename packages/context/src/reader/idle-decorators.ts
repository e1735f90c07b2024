import type { AnnotationType, Class, ProblemDraft } from '@beanery/core';
import {
  beanTypeOf,
  classInfo,
  emittedTypes,
  findRecord,
  findUse,
  markers,
  type BeanNode,
  type MemberRecord,
} from '@beanery/core/spi';
import { BEAN, DEPENDS_ON, PRIMARY, SCOPE } from '../decorators/beans';
import { CONDITIONAL, ON_MISSING_BEAN, ON_PROPERTY, PROFILE } from '../decorators/conditions';

interface Misuse {
  readonly isFault?: boolean;
  /** What follows the member's name. */
  readonly complaint: string;
  readonly fix: string;
}

const NEVER_STATIC = [markers.postConstruct, markers.preDestroy, markers.lookup];
const NEED_BEAN = [SCOPE, PRIMARY, DEPENDS_ON, PROFILE, CONDITIONAL, ON_PROPERTY, ON_MISSING_BEAN];
const NEED_AUTOWIRED = [markers.qualifier, markers.lazy];
const INJECTING = [markers.autowired, markers.value];

/** Finds the decorators that compile where they stand, and cannot do there what their author means. */
export function checkDecorators(nodes: readonly BeanNode[]): { problems: ProblemDraft[]; warnings: ProblemDraft[] } {
  const problems: ProblemDraft[] = [];
  const warnings: ProblemDraft[] = [];
  const seen = new Set<Class>();
  for (const { type, beanName, kind } of nodes) {
    if (kind !== 'defined' || type === undefined || !classInfo(type).hasDecoratedMembers) continue;
    for (const owner of classInfo(type).lineage) {
      if (seen.has(owner)) break;
      seen.add(owner);
      for (const member of findRecord(owner)?.members ?? []) {
        const misuse = misuseOf(owner, member);
        if (misuse === undefined) continue;
        (misuse.isFault ? problems : warnings).push({
          code: 'misplaced-decorator',
          message: `${owner.name}.${String(member.name)} ${misuse.complaint}.`,
          bean: beanName,
          location: member.site.location,
          fix: misuse.fix,
        });
      }
    }
  }
  return { problems, warnings };
}

function misuseOf(owner: Class, member: MemberRecord): Misuse | undefined {
  const { name, isStatic, annotations, parameters } = member;
  const firstOf = (types: readonly AnnotationType[], uses = annotations): string | undefined =>
    types.find((type) => findUse(uses, type))?.annotationName;
  const isInjected = firstOf(INJECTING) !== undefined;
  if (findUse(annotations, BEAN)) {
    const complaint = 'is a @Bean method and is injected too, so it would be called twice';
    return isInjected ? { isFault: true, complaint, fix: 'keep @Bean alone; it injects the parameters.' } : undefined;
  }
  const callback = isStatic && firstOf(NEVER_STATIC);
  if (callback)
    return { isFault: true, complaint: `has @${callback}, but is static`, fix: 'make it an instance method.' };
  if (member.privateAccess !== undefined && findUse(annotations, markers.lookup)) {
    return { isFault: true, complaint: 'has @Lookup, but a #private method cannot be replaced', fix: 'drop the "#".' };
  }
  const setting = firstOf(NEED_BEAN);
  if (setting) {
    return {
      complaint: `has @${setting}, which does nothing without @Bean`,
      fix: 'add @Bean, or move it to the class.',
    };
  }
  if (isInjected) return undefined;
  const hint = firstOf(NEED_AUTOWIRED) ?? firstOf(INJECTING, parameters.flat());
  if (hint) return { complaint: `uses @${hint}, but is never injected`, fix: 'put @Autowired on the member.' };
  if (findUse(annotations, markers.postConstruct) && emittedTypes.ofParameters(owner, name)?.some(beanTypeOf)) {
    return { complaint: 'has parameters, which @PostConstruct leaves undefined', fix: 'use @Autowired instead.' };
  }
  return undefined;
}
