import { classOf, memberNameText, reachableFrom } from '@beanery/support';
import type {
  BeanDescription,
  EdgeDescription,
  FactoryDescription,
  UncheckedPointDescription,
} from '../api/description';
import { describeKey } from '../api/keys';
import type { Problem } from '../api/problem';
import type { AdviceDescription } from '../api/weaver';
import { describePoint } from '../classes/injection-sites';
import { destroyCallbacksOf, initCallbacksOf } from '../definition/callbacks';
import type { BeanNode } from '../plan/bean-node';
import { asBean, type Bean } from '../runtime/bean';
import type { Container } from '../runtime/container';

/** Describes a container whose beans have been linked. */
export function describeContainer(container: Container, problems: readonly Problem[]): FactoryDescription {
  const { nodes, registry } = container.catalog;
  const innerBeansOf = (node: BeanNode): BeanNode[] => node.edges.map(({ to }) => to).filter(({ isInner }) => isInner);
  const beans = [...reachableFrom(nodes, innerBeansOf)].map(asBean);
  return {
    beans: beans.map(describeBean),
    edges: beans.flatMap(describeEdges),
    skipped: registry.skipped.map(({ name, keys, source, reason, remedy }) => ({
      name,
      keys: keys.map(describeKey),
      source: source?.location,
      reason,
      remedy,
    })),
    unchecked: [...beans.flatMap(describeUnchecked), ...container.aspects.unchecked()],
    problems: problems.map((problem) => ({ ...problem, cause: undefined })),
  };
}

function describeBean(bean: Bean): BeanDescription {
  const { container, name, type, definition } = bean;
  return {
    name,
    aliases: container.catalog.registry.aliasesOf(name),
    type: type && container.qualifiedNameOf(type),
    keys: bean.keys.map(describeKey),
    scope: bean.scope,
    lazy: definition.lazyInit === true,
    primary: definition.primary === true,
    source: bean.location,
    advice: describeAdvice(bean),
    creationTimeMs: bean.creationTime,
  };
}

function describeAdvice(bean: Bean): AdviceDescription[] {
  const advice = bean.container.aspects.describe(bean);
  if (advice.length === 0 || bean.kind !== 'defined') return advice;
  const callbacks = callbackNamesOf(bean);
  return advice.map((each) => (callbacks.includes(each.method) ? { ...each, isCallback: true } : each));
}

/** The methods that the container calls. A product that exists shows more than its declared type does. */
function callbackNamesOf(bean: Bean): string[] {
  const { container, definition, keys, links } = bean;
  const shape = bean.ready && !bean.constructed ? bean.value : bean.prototype;
  const type = classOf(shape) ?? bean.type;
  const callbacks = [
    ...(links?.injections ?? []).flatMap((injection) => (injection.kind === 'method' ? injection.member : [])),
    ...initCallbacksOf(shape, type, definition),
    ...(bean.scope === 'prototype' ? [] : destroyCallbacksOf(shape, type, keys, definition)),
  ];
  return [...container.awareSetters.keys(), ...callbacks.map(({ name }) => memberNameText(name))];
}

function describeUnchecked({ name, links }: Bean): UncheckedPointDescription[] {
  return (links?.unchecked ?? []).map(({ point, reason }) => ({ bean: name, via: describePoint(point), reason }));
}

function describeEdges({ name, edges }: Bean): EdgeDescription[] {
  return edges
    .filter(({ to }) => to.kind !== 'builtIn')
    .map(({ to, kind, point, chosenBy, among }) => ({
      from: name,
      to: to.name,
      kind,
      via: describePoint(point),
      chosenBy,
      over: among?.filter((candidate) => candidate !== to).map((candidate) => candidate.name),
    }));
}
