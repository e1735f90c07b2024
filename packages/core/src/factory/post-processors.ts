import { classOf, hasMethod, type Procedure } from '@beanery/support';
import type { ConfigurableListableBeanFactory } from '../api/bean-factory';
import type { BeanPostProcessor } from '../api/bean-post-processor';
import { PriorityOrdered } from '../api/extension-points';
import type { Problem } from '../api/problem';
import { Role } from '../classes/roles';
import type { BeanNode } from '../plan/bean-node';
import { Explainer } from '../plan/explain';
import { declaredOrderOf, sortByOrder } from '../plan/order';
import { callHook } from '../runtime/hooks';
import { createBean } from '../runtime/obtain';
import type { BeanState } from '../runtime/state';
import type { Container } from './container';
import type { SingletonStart } from './singleton-start';

/** How a context takes part in the editing of definitions. */
export interface DefinitionReader {
  /** Reads whatever has been registered since the last call. */
  read(): Procedure<void>;
  /** Makes a decision that had to wait for all other definitions. `false` when none is left. */
  decideNext(): boolean;
}

/** Finds a container's post-processors, and puts them to work in Spring's order. */
export class PostProcessors {
  readonly #called = new Set<BeanState>();
  /** The singletons that were made before every post-processor was in place, each with what was. */
  readonly #early = new Map<BeanNode, { processors: ReadonlySet<BeanPostProcessor>; aspects: boolean }>();

  constructor(
    private readonly container: Container,
    private readonly factory: ConfigurableListableBeanFactory,
    private readonly singletons: SingletonStart,
  ) {}

  /** Runs registry post-processors, then factory post-processors, until no new one appears. */
  *editDefinitions(added: readonly object[], reader: DefinitionReader, canWait: boolean): Procedure<void> {
    const { container } = this;
    const awaitingFactoryHook = [...added];
    container.aspects.isSuspended = true;
    yield* reader.read();
    yield* this.#callAll(added, 'postProcessBeanDefinitionRegistry');
    for (;;) {
      yield* reader.read();
      const registrars = yield* this.#createNextTier(Role.registryProcessor, canWait);
      if (registrars.size > 0) {
        yield* this.#callAll(registrars.keys(), 'postProcessBeanDefinitionRegistry');
        awaitingFactoryHook.push(...registrars.keys());
      } else if (!reader.decideNext()) {
        const editors =
          awaitingFactoryHook.length > 0
            ? awaitingFactoryHook.splice(0)
            : [...(yield* this.#createNextTier(Role.factoryProcessor, canWait)).keys()];
        if (editors.length === 0) break;
        yield* this.#callAll(editors, 'postProcessBeanFactory');
      }
    }
    if (this.#called.size > 0) this.#noteEarlyBeans();
    container.aspects.isSuspended = false;
  }

  /** Creates and installs the bean post-processors. */
  *install(canWait: boolean): Procedure<void> {
    const { container } = this;
    container.aspects.expectStart();
    this.#called.clear();
    for (;;) {
      const processors = yield* this.#createNextTier(Role.beanProcessor, canWait);
      if (processors.size === 0) break;
      this.#noteEarlyBeans();
      for (const [processor, node] of processors) container.extensions.addProcessor(processor, `'${node.beanName}'`);
    }
    container.reporter.report({ warnings: this.#tooEarlyWarnings() });
  }

  /** As in Spring, `PriorityOrdered` processors are created and put to work before the ordered ones, and those before the rest. */
  *#createNextTier(role: number, canWait: boolean): Procedure<Map<object, BeanNode>> {
    const { catalog, states } = this.container;
    const waiting = catalog.nodes.filter((node) => node.roles & role && !this.#called.has(states.of(node)));
    if (waiting.length === 0) return new Map();
    const firstTier = waiting.reduce((first, node) => Math.min(first, tierOf(node)), Infinity);
    const nodes = waiting.filter((node) => tierOf(node) === firstTier);
    const beans = nodes.map((node) => states.of(node));
    for (const bean of beans) this.#called.add(bean);
    yield* this.singletons.create(
      beans.filter(({ node }) => node.scope === 'singleton'),
      canWait,
    );
    const instances: object[] = [];
    for (const bean of beans) instances.push((yield* createBean(bean, canWait)) as object);
    const nodeOf = new Map(instances.map((instance, index) => [instance, nodes[index]]));
    return new Map(sortByOrder(nodes, instances).map((instance) => [instance, nodeOf.get(instance) as BeanNode]));
  }

  *#callAll(
    processors: Iterable<object>,
    hook: 'postProcessBeanDefinitionRegistry' | 'postProcessBeanFactory',
  ): Procedure<void> {
    for (const processor of processors) {
      if (!hasMethod(processor, hook)) continue;
      yield* callHook(classOf(processor)?.name ?? 'A post-processor', hook, () => processor[hook](this.factory));
      // It may have edited definitions in place.
      this.container.catalog.invalidate();
    }
  }

  #noteEarlyBeans(): void {
    const { extensions, aspects, catalog, states } = this.container;
    const seen = { processors: new Set(extensions.processors), aspects: !aspects.isSuspended };
    for (const node of catalog.nodes) {
      const isApplicationBean = node.kind === 'defined' && !node.isInfrastructure;
      if (isApplicationBean && states.of(node).ready && !this.#early.has(node)) this.#early.set(node, seen);
    }
  }

  #tooEarlyWarnings(): Problem[] {
    const { container } = this;
    if (this.#early.size === 0) return [];
    const { nodes } = container.catalog;
    const explainer = new Explainer(
      container.plan,
      nodes,
      nodes.filter((node) => node.isInfrastructure),
    );
    return [...this.#early].flatMap(([node, seen]) => {
      const missed = container.extensions
        .processorsFor(node)
        .filter((processor) => !seen.processors.has(processor))
        .map((processor) => container.extensions.nameOf(processor));
      if (!seen.aspects && container.aspects.predict(node).length > 0) missed.push('its aspects');
      if (missed.length === 0) return [];
      return explainer.explain(node, {
        code: 'created-too-early',
        message: `'${node.beanName}' was created for a post-processor, too early for ${missed.join(', ')} to process it.`,
        fix: 'let the post-processor take it with lazy(Key) or provider(Key), and make its @Bean method static.',
      });
    });
  }
}

function tierOf(node: BeanNode): number {
  if (node.keys.includes(PriorityOrdered)) return 0;
  const shape: unknown = node.kind === 'object' ? node.definition.instanceSupplier?.() : node.prototype;
  return hasMethod(shape, 'getOrder') || declaredOrderOf(node) !== undefined ? 1 : 2;
}
