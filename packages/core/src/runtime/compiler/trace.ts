import { types } from 'node:util';
import type { Point } from '../../classes/injection-sites';
import type { Bean } from '../bean';
import type { Container } from '../container';
import { isAwaited, isPendingReplacement } from '../interpreter';
import type { Occasion, Recipe, Step } from '../recipe';
import { claimInScope, isBeingMade, publishInScope, scopeFor, valueInScope, type OpenScope } from '../scopes';
import { ASKER, SCOPE, type Callable, type Instruction, type Program, type Register, type Site } from './program';

/** A larger graph stays with the interpreter. That bounds the recursion here, and V8 optimises no huge function. */
const MOST_BEANS = 200;
const MOST_REGISTERS = 3000;

class NotCompilable extends Error {}

/** The program for `root`; `undefined` if only the interpreter can make it. It knows step kinds, not lifecycle rules. */
export function trace(root: Bean): Program | undefined {
  try {
    return new Tracer().trace(root);
  } catch (error) {
    if (error instanceof NotCompilable) return undefined;
    throw error;
  }
}

type Cursor = { -readonly [Field in keyof Site]: Site[Field] } & { values: Register[] };

/** Runs recipes as the interpreter would, but with registers for values, and writes down what it would do. */
class Tracer {
  #instructions: Instruction[] = [];
  #registerCount = 2;
  #beanCount = 0;
  /** The frame being traced. */
  #at: Cursor | undefined;
  readonly #constants = new Map<Register, unknown>();
  readonly #sites: Program['sites'][number][] = [];
  readonly #revisions = new Map<Container, number>();
  /** The containers that have been checked since user code, which may change any of them, last ran. */
  readonly #checked = new Set<Container>();
  readonly #inlined = new Set<Bean>();

  trace(root: Bean): Program {
    this.#exitIfStale(root.container);
    if (root.scope !== 'prototype') this.#invoke(scopeFor, [this.#constant(root), SCOPE], undefined, SCOPE);
    const result = this.#load(root, undefined);
    return {
      instructions: this.#instructions,
      result,
      registerCount: this.#registerCount,
      constants: this.#constants,
      sites: this.#sites,
      revisions: this.#revisions,
    };
  }

  #load(bean: Bean, point: Point | undefined): Register {
    const { container } = bean;
    if (container.state !== 'open') throw new NotCompilable();
    this.#exitIfStale(container);
    if (bean.ready) return this.#constant(bean.value);
    const recipe = traceableRecipeOf(bean);
    if (container.opensScope(bean.scope)) return this.#loadScoped(bean, recipe, point);
    if (bean.scope !== 'prototype' || recipe === undefined) throw new NotCompilable();
    return this.#make(bean, recipe, point);
  }

  #loadScoped(bean: Bean, recipe: Recipe | undefined, point: Point | undefined): Register {
    const place = [SCOPE, this.#constant(bean.placeInScope)];
    // Only a scope that serves the root is at hand, and it need not serve a bean of another container.
    if (this.#at !== undefined && this.#at.bean.container !== bean.container) throw new NotCompilable();
    if (recipe === undefined || this.#inlined.has(bean)) {
      const value = this.#invoke(valueInScope, place);
      this.#exitIf(isAbsent, [value]);
      return value;
    }
    this.#inlined.add(bean);
    const value = this.#invoke(claimInScope, place);
    this.#exitIf(isBeingMade, [value]);
    const outer = this.#instructions;
    this.#instructions = [];
    this.#make(bean, recipe, point, ({ instance, current }) => {
      if (bean.kind === 'product') this.#exitIf(isUnshared, [this.#constant(bean)]);
      const made = [this.#constant(bean), instance as Register, current as Register];
      this.#invoke(publishInScope, [...place, ...made], undefined, value);
    });
    outer.push({ op: 'ifAbsent', register: value, body: this.#instructions });
    this.#instructions = outer;
    this.#checked.clear();
    return value;
  }

  #make(bean: Bean, recipe: Recipe, point: Point | undefined, finish?: (made: Site) => void): Register {
    if (++this.#beanCount > MOST_BEANS) throw new NotCompilable();
    const outer = this.#at;
    const { steps } = recipe;
    const at: Cursor = {
      caller: this.#snapshot(),
      bean,
      point,
      recipe,
      steps,
      position: 0,
      values: [],
      instance: undefined,
      current: undefined,
    };
    for (this.#at = at; at.position < at.steps.length; at.position++) this.#step(at, at.steps[at.position]);
    finish?.(at);
    this.#at = outer;
    return at.current as Register;
  }

  #step(at: Cursor, step: Step): void {
    const args = 'arity' in step ? at.values.splice(at.values.length - step.arity) : [];
    const instance = at.instance as Register;
    const current = at.current as Register;
    if (step.op !== 'load' && step.op !== 'constant') this.#checked.clear();
    switch (step.op) {
      case 'load':
        at.values.push(this.#load(step.bean, step.point));
        break;
      case 'constant':
        at.values.push(this.#constant(step.value));
        break;
      case 'derive':
        at.values.push(this.#invokeOnOccasion(at, step.derive, args));
        break;
      case 'construct': {
        const to = this.#register();
        this.#instructions.push({ op: 'construct', site: this.#site(), to, type: step.type, args });
        at.instance = at.current = to;
        break;
      }
      case 'produce': {
        const product = this.#invokeOnOccasion(at, step.produce, args);
        this.#exitIf(types.isPromise, [product], product);
        at.instance = at.current = product;
        break;
      }
      case 'branch': {
        const { steps, prototype } = step.settled() as NonNullable<ReturnType<typeof step.settled>>;
        if (prototype !== undefined) this.#exitIf(hasOtherPrototype, [instance, this.#constant(prototype)]);
        [at.steps, at.position] = [steps, -1];
        break;
      }
      case 'assign': {
        const value = at.values.pop() as Register;
        this.#instructions.push({
          op: 'assign',
          site: this.#site(),
          target: instance,
          key: this.#constant(step.key),
          value,
        });
        break;
      }
      case 'call': {
        const result = this.#invoke(step.method, args, current);
        if (step.awaits) this.#exitIf(isAwaited, [result, current], result);
        break;
      }
      case 'replace': {
        const replacement = this.#invoke(step.replace, [current]);
        this.#exitIf(isPendingReplacement, [replacement, current], replacement);
        at.current = this.#invoke(firstPresent, [replacement, current]);
        break;
      }
      case 'track': {
        const { bean } = at;
        this.#invoke(
          (made: unknown, scope: OpenScope) => bean.container.track(bean, made, step.hooks, scope),
          [instance, SCOPE],
        );
        break;
      }
    }
  }

  #invokeOnOccasion(
    { caller, point }: Site,
    callee: (values: unknown[], occasion: Occasion) => unknown,
    args: Register[],
  ): Register {
    return this.#invoke(
      (scope: OpenScope | undefined, asker: Bean | undefined, ...values: unknown[]) =>
        callee(values, { scope, asker, point }),
      [SCOPE, caller === undefined ? ASKER : this.#constant(caller.bean), ...args],
    );
  }

  #invoke(callee: Callable, args: Register[], receiver?: Register, to: Register = this.#register()): Register {
    this.#instructions.push({ op: 'invoke', site: this.#site(), to, callee, receiver, args });
    return to;
  }

  #exitIf(test: Callable, args: Register[], awaited?: Register): void {
    this.#instructions.push({ op: 'exitIf', site: this.#site(awaited), test, args });
  }

  #exitIfStale(container: Container): void {
    if (this.#checked.has(container)) return;
    const { revision } = container;
    this.#checked.add(container);
    this.#revisions.set(container, revision);
    this.#instructions.push({ op: 'exitIfStale', site: this.#site(), container, revision });
  }

  #constant(value: unknown): Register {
    const register = this.#register();
    this.#constants.set(register, value);
    return register;
  }

  #register(): Register {
    if (this.#registerCount === MOST_REGISTERS) throw new NotCompilable();
    return this.#registerCount++;
  }

  #site(awaited?: Register): number {
    return this.#sites.push({ site: this.#snapshot(), awaited }) - 1;
  }

  #snapshot(): Site | undefined {
    return this.#at && { ...this.#at, values: [...this.#at.values] };
  }
}

/** The bean's recipe, if it is current, needs no waiting, and has shown all its steps. */
function traceableRecipeOf({ recipe, container }: Bean): Recipe | undefined {
  if (recipe?.revision !== container.revision || recipe.waitsAt !== undefined) return undefined;
  return recipe.steps.every((step) => step.op !== 'branch' || step.settled() !== undefined) ? recipe : undefined;
}

/** A FactoryBean is asked at each creation whether its product may be kept. */
function isUnshared(product: Bean): boolean {
  return product.isUnshared;
}

function isAbsent(value: unknown): boolean {
  return value === undefined;
}

function hasOtherPrototype(instance: unknown, prototype: unknown): boolean {
  return instance === undefined || instance === null || Object.getPrototypeOf(instance) !== prototype;
}

function firstPresent(replacement: unknown, current: unknown): unknown {
  return replacement ?? current;
}
