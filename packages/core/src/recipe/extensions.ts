import { classOf } from '@beanery/support';
import type { BeanPostProcessor } from '../api/bean-post-processor';
import type { InstantiationStrategy } from '../api/extension-points';
import { NONE, type BeanNode } from '../plan/bean-node';

/** What a user or a context has plugged into the creation of a container's beans. */
export class Extensions {
  /** The Aware setters, in calling order, each with what it is given. */
  readonly awareSetters = new Map<string, (beanName: string) => unknown>([['setBeanName', (beanName) => beanName]]);
  instantiationStrategy: InstantiationStrategy | undefined;
  /** The post-processors in calling order. The list is replaced, never edited, since recipes hold parts of it. */
  #processors: readonly BeanPostProcessor[] = NONE;
  #annotationProcessorCount = 0;
  readonly #names = new Map<BeanPostProcessor, string>();

  constructor(private readonly onChange: () => void) {}

  get processors(): readonly BeanPostProcessor[] {
    return this.#processors;
  }

  /** A processor that is added again moves to the end. `name` is what errors call it. */
  addProcessor(processor: BeanPostProcessor, name: string = classOf(processor)?.name ?? 'A post-processor'): void {
    this.#processors = [...this.#processors.filter((known) => known !== processor), processor];
    this.#names.set(processor, name);
    this.onChange();
  }

  nameOf(processor: BeanPostProcessor): string {
    return this.#names.get(processor) as string;
  }

  /** Adds one of Beanery's own processors, which has nothing to do for a plain bean and is not asked about one. */
  addAnnotationProcessor(processor: BeanPostProcessor, name?: string): void {
    this.addProcessor(processor, name);
    this.#annotationProcessorCount++;
  }

  processorsFor(node: BeanNode): readonly BeanPostProcessor[] {
    const { kind, definition } = node;
    if (kind === 'object' || kind === 'builtIn') return NONE;
    if (this.#processors.length === this.#annotationProcessorCount && node.isPlain) return NONE;
    let applying: readonly BeanPostProcessor[] = NONE;
    for (let index = 0; index < this.#processors.length; index++) {
      const processor = this.#processors[index];
      if (processor.appliesTo?.(definition) ?? true) applying = [...applying, processor];
    }
    return applying;
  }
}
