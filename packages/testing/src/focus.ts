import type { Key } from '@beanery/core';
import { asBean, type BeanNode, type Container } from '@beanery/core/spi';
import { reachableFrom } from '@beanery/support';

/** Makes the container start with just the beans of `keys`, the post-processors and advisors, and what those need. */
export function focusOn(container: Container, keys: readonly Key[]): void {
  const { catalog, planner, aspects, lookups } = container;
  const wanted = (): BeanNode[] => keys.map((key) => lookups.find(key));
  // Now, so that a wrong key is reported with the faults of the sources, which may be its cause.
  wanted();

  function needsOf(node: BeanNode): BeanNode[] {
    if (asBean(node).container !== container) return [];
    // Only to link it. Its faults are found again when the context is validated.
    if (node.linkedAt !== catalog.epoch) planner.check(node);
    const advising = aspects.predict(asBean(node)).flatMap(({ aspect }) => catalog.named(aspect) ?? []);
    return [...node.edges.map(({ to }) => to), ...advising];
  }

  catalog.focus = () => {
    const processors = catalog.nodes.filter((node) => node.isInfrastructure);
    const advisors = aspects.unchecked().flatMap(({ bean }) => catalog.named(bean) ?? []);
    return reachableFrom([...wanted(), ...processors, ...advisors], needsOf);
  };
}
