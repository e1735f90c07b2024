import type { AnnotationUse, Class, ProblemDraft } from '@beanery/core';
import {
  classInfo,
  findRecord,
  origins,
  type BeanNode,
  type CheckResult,
  type Container,
  type MemberRecord,
} from '@beanery/core/spi';
import { unreadBeanMethodOfProduct, unreadBeanMethodOfScanned } from './idle/bean-methods';
import type { Misuse } from './idle/misuse';
import { misuseOfMember } from './idle/members';
import { repetitionIn } from './idle/repetitions';
import { uncalledDestroyCallbackOf, unreadSettingOf } from './idle/settings';

/** Finds the decorators that compile where they stand, and cannot do there what their author means. */
export function checkDecorators(catalog: Container['catalog'], passedOver: Iterable<Class>): CheckResult {
  const nodes = catalog.nodesInFocus;
  const result: Record<keyof CheckResult, ProblemDraft[]> = { problems: [], warnings: [], hints: [] };
  const checked = new Set<Class>();

  function report(misuse: Misuse | undefined, node: BeanNode | undefined, owner?: Class, member?: MemberRecord): void {
    if (misuse === undefined) return;
    const className = owner && origins.simpleNameOf(owner);
    const subject = member ? `${className}.${String(member.name)}` : (className ?? `'${node?.beanName}'`);
    result[misuse.list].push({
      code: misuse.code,
      message: `${subject} ${misuse.complaint}.`,
      bean: node?.beanName,
      location: (member ?? (owner && findRecord(owner)))?.site?.location ?? node?.location,
      fix: misuse.fix,
    });
  }

  function checkClass(owner: Class, node: BeanNode): void {
    const record = findRecord(owner);
    if (record === undefined) return;
    // A wrapper shares the annotations of the class that it wraps, and a Proxy takes that class's place in the lineage.
    const isLayer = record.wraps !== undefined && record.aliases === undefined;
    const checkRepeats = (uses: readonly AnnotationUse[], member?: MemberRecord): void => {
      if (hasRepeat(uses)) report(repetitionIn(uses, nodes), node, owner, member);
    };
    if (!isLayer) checkRepeats(record.annotations);
    record.parameters.forEach((uses) => checkRepeats(uses));
    for (const member of record.members) {
      report(misuseOfMember(owner, member), node, owner, member);
      checkRepeats(member.annotations, member);
      member.parameters.forEach((uses) => checkRepeats(uses, member));
    }
  }

  for (const node of nodes) {
    const { type, kind, constructed } = node;
    if (node.isPlain || kind !== 'defined' || type === undefined) continue;
    const { lineage, hasDecoratedMembers, ownAnnotations } = classInfo(type);
    if (!constructed || lineage.length > 1) report(unreadSettingOf(node, type), node);
    else if (!hasDecoratedMembers && !hasRepeat(ownAnnotations) && !findRecord(type)?.parameters.length) continue;
    if (!constructed && hasDecoratedMembers) report(unreadBeanMethodOfProduct(type, catalog), node);
    if (node.scope === 'prototype') report(uncalledDestroyCallbackOf(node, type), node);
    for (const owner of lineage) {
      if (checked.has(owner)) break;
      checked.add(owner);
      checkClass(owner, node);
    }
  }
  for (const type of passedOver) report(unreadBeanMethodOfScanned(type, catalog), undefined, type);
  return result;
}

function hasRepeat(uses: readonly AnnotationUse[]): boolean {
  for (let later = 1; later < uses.length; later++) {
    for (let earlier = 0; earlier < later; earlier++) {
      if (uses[earlier].type.annotationId === uses[later].type.annotationId) return true;
    }
  }
  return false;
}
