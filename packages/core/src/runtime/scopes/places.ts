// A scope keeps each bean at a numbered place in an array. Compiled code calls these functions, and V8 inlines them.
import { compiledCalls } from '../compiled-calls';
import type { BeanState, Frame, Scope, Slot } from '../state';

/** Holds the place of a bean that is being made. */
const BEING_MADE = Symbol('being made');

export function isBeingMade(value: unknown): boolean {
  return value === BEING_MADE;
}

/** Gives the finished bean at `place`, if there is one. */
export function valueInScope({ beans }: Scope, place: number): unknown {
  return isBeingMade(beans[place]) ? undefined : beans[place];
}

/** Returns what is at `place`. If that is nothing, the caller must publish a bean there, or release it. */
export function claimInScope({ beans }: Scope, place: number): unknown {
  const found = beans[place];
  if (found === undefined) beans[place] = BEING_MADE;
  return found;
}

export function publishInScope(
  scope: Scope,
  place: number,
  bean: BeanState,
  instance: unknown,
  value: unknown,
): unknown {
  scope.onCreated?.(bean, instance);
  if (!scope.isClosed) scope.beans[place] = value;
  return value;
}

export function releaseInScope({ beans }: Scope, place: number): void {
  if (isBeingMade(beans[place])) beans[place] = undefined;
}

/** Compiled code keeps no frames, and is always further up the caller's own stack. */
export function isCompiledCodeMaking(scope: Scope, { placeInScope }: BeanState): boolean {
  return isBeingMade(scope.beans[placeInScope]) && scope.frames?.has(placeInScope) !== true;
}

/** Whether the caller may be code of one of the scope's beans that compiled code is making. */
export function isUnderCompiledCreation(scope: Scope): boolean {
  return compiledCalls.depth > 0 && scope.beans.includes(BEING_MADE);
}

export function slotIn(scope: Scope, bean: BeanState): Slot {
  return new ScopedSlot(scope, bean.placeInScope);
}

/** The interpreter's view of one place in a scope. */
class ScopedSlot implements Slot {
  constructor(
    private readonly scope: Scope,
    private readonly place: number,
  ) {}

  get ready(): boolean {
    return this.value !== undefined;
  }

  get value(): unknown {
    return valueInScope(this.scope, this.place);
  }

  get frame(): Frame | undefined {
    return this.scope.frames?.get(this.place);
  }

  set frame(frame: Frame | undefined) {
    const { scope, place } = this;
    if (frame === undefined) {
      scope.frames?.delete(place);
      releaseInScope(scope, place);
    } else {
      (scope.frames ??= new Map()).set(place, frame);
      claimInScope(scope, place);
    }
  }

  fill(value: unknown): void {
    this.scope.beans[this.place] = value;
  }
}
