import type { Key } from '@beanery/core';
import type { BeanNode, Container } from '@beanery/core/spi';
import { reachableFrom } from '@beanery/support';

/** Makes the container start with just the beans of `keys`, the post-processors and advisors, and what those need. */
export function focusOn(container: Container, keys: readonly Key[]): void {
  const { catalog, planner, aspects, lookups } = container;
  const wanted = (): BeanNode[] => keys.map((key) => lookups.require({ key, reachesPrivate: true }).node);
  // This is done now, so that a wrong key is reported with the problems of the sources, which may be its cause.
  wanted();

  function needsOf(node: BeanNode): BeanNode[] {
    if (node.registry !== catalog.registry) return [];
    const advising = aspects.predict(node).flatMap(({ aspect }) => catalog.named(aspect) ?? []);
    return [...planner.link(node).edges.map(({ to }) => to), ...advising];
  }

  catalog.focus = () => {
    const processors = catalog.nodes.filter((node) => node.isInfrastructure);
    const advisors = aspects.unchecked().flatMap(({ bean }) => catalog.named(bean) ?? []);
    return reachableFrom([...wanted(), ...processors, ...advisors], needsOf);
  };
}
