import type {
  BeanDescription,
  EdgeDescription,
  FactoryDescription,
  UncheckedPointDescription,
} from '../api/description';
import { describeKey } from '../api/keys';
import type { Problem } from '../api/problem';
import { describePoint } from '../definition/injection-sites';
import type { BeanNode } from '../plan/bean-node';
import { reachableFrom } from '../plan/graph';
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
    advice: container.aspects.describe(bean),
    creationTimeMs: bean.creationTime,
  };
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
