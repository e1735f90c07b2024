import { types } from 'node:util';
import type { Point } from '../../classes/injection-sites';
import type { Branch, HandleSource, Recipe, SettledSteps, Step } from '../../recipe/recipe';
import { isAwaited, isPendingReplacement, trackInstance } from '../interpreter';
import type { RecipeVersion } from '../recipe-version';
import { claimInScope, isBeingMade, publishInScope, valueInScope } from '../scopes/places';
import { scopeFor } from '../scopes/running-scopes';
import type { BeanHost, BeanState, Scope } from '../state';
import { ASKER, SCOPE, type Callable, type Instruction, type Program, type Register, type Site } from './program';

/** A larger graph stays with the interpreter. That bounds the recursion here, and V8 optimises no huge function. */
const MOST_BEANS = 200;
const MOST_REGISTERS = 3000;

class NotCompilable extends Error {}

/** Gives the program for `root`, or `undefined` if only the interpreter can make it. It knows step kinds, not lifecycle rules. */
export function trace(root: BeanState): Program | undefined {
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
  readonly #versions = new Map<RecipeVersion, number>();
  /** The versions that have been checked since user code, which may change any container, last ran. */
  readonly #checked = new Set<RecipeVersion>();
  readonly #inlined = new Set<BeanState>();

  trace(root: BeanState): Program {
    this.#exitIfStale(root.host);
    if (root.node.scope !== 'prototype') this.#invoke(scopeFor, [this.#constant(root), SCOPE], undefined, SCOPE);
    const result = this.#load(root, undefined);
    return {
      instructions: this.#instructions,
      result,
      registerCount: this.#registerCount,
      constants: this.#constants,
      sites: this.#sites,
      versions: this.#versions,
    };
  }

  #load(bean: BeanState, point: Point | undefined): Register {
    const { host, node } = bean;
    if (!host.gate.lineage.every(({ isOpen }) => isOpen)) throw new NotCompilable();
    this.#exitIfStale(host);
    if (bean.ready) return this.#constant(bean.value);
    const recipe = traceableRecipeOf(bean);
    if (host.scopes.isOpenable(node.scope)) return this.#loadScoped(bean, recipe, point);
    if (node.scope !== 'prototype' || recipe === undefined) throw new NotCompilable();
    return this.#make(bean, recipe, point);
  }

  #loadScoped(bean: BeanState, recipe: Recipe | undefined, point: Point | undefined): Register {
    const place = [SCOPE, this.#constant(bean.placeInScope)];
    // Only a scope that serves the root is at hand, and it need not serve a bean of another container.
    if (this.#at !== undefined && this.#at.bean.host !== bean.host) throw new NotCompilable();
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
      if (bean.node.kind === 'product') this.#exitIf(isUnshared, [this.#constant(bean)]);
      const made = [this.#constant(bean), instance as Register, current as Register];
      this.#invoke(publishInScope, [...place, ...made], undefined, value);
    });
    outer.push({ op: 'ifAbsent', register: value, body: this.#instructions });
    this.#instructions = outer;
    this.#checked.clear();
    return value;
  }

  #make(bean: BeanState, recipe: Recipe, point: Point | undefined, finish?: (made: Site) => void): Register {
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
      args: [],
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
        at.values.push(this.#load(at.bean.host.states.of(step.node), step.point));
        break;
      case 'constant':
        at.values.push(this.#constant(step.value));
        break;
      case 'derive':
        at.values.push(this.#invokeOnList(step.derive, args));
        break;
      case 'handle':
        at.values.push(this.#handle(at, step.source));
        break;
      case 'construct': {
        const to = this.#register();
        this.#instructions.push({ op: 'construct', site: this.#site(), to, type: step.type, args });
        at.instance = at.current = to;
        break;
      }
      case 'produce': {
        at.args = args;
        const product = this.#invokeOnList(step.produce, args);
        this.#exitIf(types.isPromise, [product], product);
        at.instance = at.current = product;
        break;
      }
      case 'branch':
        this.#branch(at, step);
        break;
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
      case 'track':
        this.#invoke(trackInstance, [this.#constant(step), this.#constant(at.bean), instance, SCOPE]);
        break;
    }
  }

  #invokeOnList(callee: (values: unknown[]) => unknown, args: Register[]): Register {
    return this.#invoke((...values: unknown[]) => callee(values), args);
  }

  #handle({ bean, caller, point }: Site, source: HandleSource): Register {
    return this.#invoke(
      (scope: Scope | undefined, asker: BeanState | undefined) =>
        bean.host.handles.handleFor(source, bean, { scope, asker, point }),
      [SCOPE, caller === undefined ? ASKER : this.#constant(caller.bean)],
    );
  }

  /** Goes on with the settled steps, and leaves to the interpreter an instance that they are not for. */
  #branch(at: Cursor, branch: Branch): void {
    const { steps, prototype } = branch.settled as SettledSteps;
    const instance = at.instance as Register;
    if (prototype !== undefined) this.#exitIf(hasOtherPrototype, [instance, this.#constant(prototype)]);
    if (!at.bean.node.constructed) {
      const originalOf = (product: unknown, ...args: unknown[]): unknown => branch.originalOf?.(product, args);
      this.#exitIf(Boolean, [this.#invoke(originalOf, [instance, ...at.args])]);
    }
    [at.steps, at.position] = [steps, -1];
  }

  #invoke(callee: Callable, args: Register[], receiver?: Register, to: Register = this.#register()): Register {
    this.#instructions.push({ op: 'invoke', site: this.#site(), to, callee, receiver, args });
    return to;
  }

  #exitIf(test: Callable, args: Register[], awaited?: Register): void {
    this.#instructions.push({ op: 'exitIf', site: this.#site(awaited), test, args });
  }

  #exitIfStale(host: BeanHost): void {
    for (let version: RecipeVersion | undefined = host.recipeVersion; version !== undefined; version = version.parent) {
      if (this.#checked.has(version)) continue;
      this.#checked.add(version);
      this.#versions.set(version, version.current);
      this.#instructions.push({ op: 'exitIfStale', site: this.#site(), version, expected: version.current });
    }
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

/** Gives the bean's recipe, if it is current, needs no waiting, and has shown all its steps. */
function traceableRecipeOf({ recipe, recipeVersion, host }: BeanState): Recipe | undefined {
  if (recipe === undefined || recipeVersion !== host.recipeVersion.ofFamily || recipe.waitsAt !== undefined)
    return undefined;
  return recipe.steps.every((step) => step.op !== 'branch' || step.settled !== undefined) ? recipe : undefined;
}

/** A FactoryBean is asked at each creation whether its product may be kept. */
function isUnshared(product: BeanState): boolean {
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
