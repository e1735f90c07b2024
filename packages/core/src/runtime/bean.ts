import type { BeanDefinition } from '../api/bean-definition';
import { BeanNode, NONE, type NodeKind } from '../plan/bean-node';
import type { Compiled } from './compiler/program';
import type { Container } from './container';
import type { Frame } from './frame';
import type { Recipe } from './recipe';
import type { OpenScope } from './scopes';

/** Where a shared instance lives. Beans travel in slots, never as promise values, which would swallow a `then`. */
export interface Slot {
  readonly ready: boolean;
  readonly value: unknown;
  /** The creation under way. */
  frame: Frame | undefined;
  fill(value: unknown): void;
}

/** A node of the plan, with its state at run time. A singleton is its own slot. */
export class Bean extends BeanNode implements Slot {
  value: unknown = undefined;
  frame: Frame | undefined = undefined;
  recipe: Recipe | undefined = undefined;
  /** Of a FactoryBean's product, once the factory has said that it shares none. */
  isUnshared = false;
  /** The aspects that advise it, which must outlive it. */
  aspects: readonly Bean[] = NONE;
  creationTime: number | undefined = undefined;
  /** Whether a creation of it has ever ended well. */
  hasBeenMade = false;
  /** How often the interpreter has been asked for it. */
  uses = 0;
  /** Makes it without arguments or waiting: by the interpreter at first, by compiled code once it is used often. */
  make: Compiled = interpret;
  #placeInScope = -1;

  constructor(
    readonly container: Container,
    name: string,
    kind: NodeKind,
    declared: BeanDefinition,
  ) {
    super(name, kind, declared);
  }

  /** Of a scoped bean: where every scope keeps it. */
  get placeInScope(): number {
    if (this.#placeInScope < 0) this.#placeInScope = this.container.scopePlaces.count++;
    return this.#placeInScope;
  }

  get isCompiled(): boolean {
    return this.make !== interpret;
  }

  fill(value: unknown): void {
    this.value = value;
    this.ready = true;
  }

  forgetCode(): void {
    this.make = interpret;
    this.uses = 0;
  }

  forget(): void {
    this.ready = false;
    this.value = this.creationTime = undefined;
  }
}

function interpret(this: Bean, scope: OpenScope | undefined, asker: Bean | undefined): unknown {
  return this.container.obtain(this, { scope, asker });
}

/** Every node is made by a container, as a `Bean`; the plan just does not know. */
export function asBean(node: BeanNode): Bean {
  return node as Bean;
}
