// @lazy-part describe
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
import { toEpochTime } from '../runtime/clock';
import { allDependenciesOf, edgesOfBean } from '../runtime/dependencies';
import type { BeanState } from '../runtime/state';
import type { Container } from './container';
import { criticalPathOf } from './critical-path';

/** Describes a container whose beans have been linked. */
export function describeContainer(container: Container, problems: readonly Problem[]): FactoryDescription {
  const { nodes, registry } = container.catalog;
  const innerBeansOf = (bean: BeanState): BeanState[] => allDependenciesOf(bean).filter(({ node }) => node.isInner);
  const beans = [
    ...reachableFrom(
      nodes.map((node) => container.states.of(node)),
      innerBeansOf,
    ),
  ];
  return {
    beans: beans.map((bean) => describeBean(container, bean)),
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
    criticalPath: criticalPathOf(beans).map(({ node }) => node.name),
  };
}

function describeBean(container: Container, bean: BeanState): BeanDescription {
  const { node, creationTime = 0 } = bean;
  const { name, type, definition } = node;
  const readyAt = bean.readyAt && toEpochTime(bean.readyAt);
  const builtIns = edgesOfBean(bean).flatMap(({ to }) =>
    to.kind === 'builtIn' ? describeKey(to.type ?? to.name) : [],
  );
  return {
    name,
    aliases: container.catalog.registry.aliasesOf(name),
    type: type && container.aspects.qualifiedNameOf(type),
    keys: node.keys.map(describeKey),
    scope: node.scope,
    lazy: definition.lazyInit === true,
    primary: definition.primary === true,
    module: node.declared.membership?.module.name,
    isPrivate: node.declared.membership?.isPrivate || undefined,
    source: node.location,
    advice: describeAdvice(container, bean),
    isAdvicePending: container.aspects.isPending(bean) || undefined,
    builtIns: builtIns.length > 0 ? [...new Set(builtIns)] : undefined,
    creationTimeMs: bean.creationTime,
    startedAt: readyAt && readyAt - creationTime,
    readyAt,
  };
}

function describeAdvice(container: Container, bean: BeanState): AdviceDescription[] {
  const advice = container.aspects.describe(bean);
  if (advice.length === 0 || bean.node.kind !== 'defined') return advice;
  const callbacks = callbackNamesOf(container, bean);
  return advice.map((each) => (callbacks.includes(each.method) ? { ...each, isCallback: true } : each));
}

/** Names the methods that the container calls. A product that exists shows more than its declared type does. */
function callbackNamesOf(container: Container, { node, ready, value }: BeanState): string[] {
  const { definition, keys } = node;
  const links = container.plan.linksOf(node);
  const shape = ready && !node.constructed ? value : node.prototype;
  const type = classOf(shape) ?? node.type;
  const callbacks = [
    ...(links?.injections ?? []).flatMap((injection) => (injection.kind === 'method' ? injection.member : [])),
    ...initCallbacksOf(shape, type, definition),
    ...(node.scope === 'prototype' ? [] : destroyCallbacksOf(shape, type, keys, definition)),
  ];
  return [...container.extensions.awareSetters.keys(), ...callbacks.map(({ name }) => memberNameText(name))];
}

function describeUnchecked({ host, node }: BeanState): UncheckedPointDescription[] {
  return (host.plan.linksOf(node)?.unchecked ?? []).map(({ point, reason }) => ({
    bean: node.name,
    via: describePoint(point),
    reason,
  }));
}

function describeEdges(bean: BeanState): EdgeDescription[] {
  return edgesOfBean(bean)
    .filter(({ to }) => to.kind !== 'builtIn')
    .map(({ to, kind, point, choice }) => ({
      from: bean.node.name,
      to: to.name,
      kind,
      via: describePoint(point),
      ...(choice?.reason === 'fallback'
        ? { chosenBy: 'primary', isOverFallbacks: true }
        : { chosenBy: choice?.reason }),
      over: choice
        ?.candidates()
        .filter((candidate) => candidate !== to)
        .map((candidate) => candidate.name),
    }));
}
