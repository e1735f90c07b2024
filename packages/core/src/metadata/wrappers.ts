// Another library's class decorator may return a wrapper in place of the class: a subclass, a function or a Proxy.
// The wrapper and the declared class are then one declaration, and their records share what the decorators said.
import { classOf, isClass, isClassSyntax } from '@beanery/support';
import type { Class } from '../api/keys';
import { noteInLegacyCall } from './legacy-calls';
import { findRecord, recordFor, setWrapperRecord, wasDecorated, type ClassRecord } from './store';

// What a class expression without a name is called, by the language or by a compiler that keeps it in a variable.
const NO_REAL_NAME = /^(|_[a-z]\d*|class_\d+)$/;
const CLASS_HEAD = /^class\s*(?<name>[\w$]+)?\s+extends\s+(?<base>[\w$]+)\s*\{/;

/** The class as it is written in the source. That is `type` itself, unless `type` is known to be a wrapper. */
export function declaredClassOf(type: Class): Class {
  const wrapped = findRecord(type)?.wraps;
  return wrapped === undefined ? type : declaredClassOf(wrapped);
}

/** The class that is in use in the place of `type`. That is `type` itself, unless a decorator has replaced it. */
export function replacementOf(type: Class): Class {
  const record = findRecord(declaredClassOf(type));
  return record?.replacedBy ?? type;
}

/** `type`, then each class that it would be a wrapper of: the one whose prototype it shares, or else its superclass. */
function layersOf(type: Class): Class[] {
  const inner = innerClassOf(type);
  return inner === undefined ? [type] : [type, ...layersOf(inner)];
}

function innerClassOf(type: Class): Class | undefined {
  const prototype = type.prototype as object | undefined;
  const owner: unknown = prototype?.constructor;
  return owner !== type && isClass(owner) && owner.prototype === prototype ? owner : classOf(prototype);
}

/** Records that decorators have put `wrapper` in the place of `declared`, so that only the wrapper is in use. */
export function noteReplacement(wrapper: Class, declared: Class): void {
  const layers = layersOf(wrapper);
  const depth = layers.findIndex((layer) => layer.prototype === declared.prototype);
  // A decorator that returns some other class has not wrapped this one.
  if (depth < 0 && isClassSyntax(wrapper)) return;
  const wrappers = depth < 0 ? [wrapper] : layers.slice(0, depth + 1).filter((layer) => layer !== declared);
  let inner = declared;
  for (const layer of wrappers.toReversed()) {
    share(layer, inner);
    inner = layer;
  }
  recordFor(declaredClassOf(declared)).replacedBy = wrapper;
}

/**
 * Recognises a wrapper that was applied after the last of Beanery's decorators, by a compiler that does not call
 * `Reflect.decorate`. It does nothing for any other class.
 */
export function recogniseWrapper(type: Class): void {
  if (wasDecorated(type)) return;
  const inner = innerClassOf(type);
  const record = findRecord(type);
  if (inner === undefined || record?.wraps !== undefined) return;
  if (!record?.annotations.length) recogniseWrapper(inner);
  const innerRecord = findRecord(inner);
  if (innerRecord === undefined) return;
  // Standard decorators leave one metadata object, and so one record, to the class and its last wrapper.
  const sharesRecord = record && layersOf(inner).findLast((layer) => findRecord(layer) === record);
  if (sharesRecord) noteReplacement(type, sharesRecord);
  else if (record?.annotations.length) return;
  else if (inner.prototype === type.prototype) share(type, inner);
  // This may also be a mixin of a class that is a bean too, so the inner class is left as it is.
  else if (innerRecord.annotations.length > 0 && isUnnamedSubclass(type, inner)) share(type, inner);
}

/** Recognises a wrapper that one of Beanery's class decorators has been given by the decorators below it. */
export function recogniseDecoratedWrapper(type: Class, context: DecoratorContext | undefined): void {
  if (context === undefined && noteInLegacyCall(type)) return;
  const declared = declaredBehind(type, context?.name as string | undefined);
  if (declared === type) return;
  // Standard decorators have recorded the members under the metadata object, which only the last wrapper will have.
  if (context?.metadata !== undefined) setWrapperRecord(declared, recordFor(context.metadata));
  noteReplacement(type, declared);
}

/** `declaredName` is known to standard decorators only. */
function declaredBehind(type: Class, declaredName: string | undefined): Class {
  const inner = innerClassOf(type);
  if (inner === undefined || findRecord(type)?.wraps !== undefined) return declaredClassOf(type);
  if (inner.prototype === type.prototype) return declaredBehind(inner, declaredName);
  if (isUnnamedSubclass(type, inner))
    return declaredName !== undefined || isInDecoratorSyntax() ? declaredBehind(inner, declaredName) : type;
  if (declaredName === undefined || type.name === declaredName) return type;
  const named = layersOf(inner).find((layer) => layer.name === declaredName);
  return named === undefined ? type : declaredBehind(named, declaredName);
}

/** Whether `type` was made by a function such as `(Base) => class extends Base {}`, and at most given its base's name. */
function isUnnamedSubclass(type: Class, base: Class): boolean {
  if (type.name !== base.name && !NO_REAL_NAME.test(type.name)) return false;
  const head = CLASS_HEAD.exec(Function.prototype.toString.call(type))?.groups;
  return head !== undefined && head.base !== base.name && (head.name === undefined || head.name !== base.name);
}

/** esbuild applies legacy decorators through this helper. A decorator that is called by hand may get any class. */
function isInDecoratorSyntax(): boolean {
  return new Error().stack?.includes('__decorateClass') === true;
}

function share(wrapper: Class, inner: Class): void {
  const shared = recordFor(inner);
  const found = findRecord(wrapper);
  // A record that the wrapper has by way of the declared class's metadata object is not its own.
  const own = layersOf(inner).some((layer) => findRecord(layer) === found) ? undefined : found;
  if (own !== undefined && own.annotations !== shared.annotations) shared.annotations.unshift(...own.annotations);
  shared.site ??= own?.site;
  const record: ClassRecord = {
    members: [],
    parameters: [],
    ...own,
    annotations: shared.annotations,
    site: shared.site,
    wraps: inner,
  };
  if (wrapper.prototype !== inner.prototype) return setWrapperRecord(wrapper, record);
  const aliases = (shared.aliases ??= [inner]);
  if (!aliases.includes(wrapper)) aliases.push(wrapper);
  setWrapperRecord(wrapper, { ...record, members: shared.members, aliases });
}

/** A function or a Proxy that is wrapped again is in no prototype chain, so it is known only from `decorated`. */
export function noteReplacements(wrapper: unknown, declared: unknown, decorated: readonly Class[]): void {
  if (!isClass(wrapper) || !isClass(declared)) return;
  const prototypes = layersOf(wrapper).map((layer): unknown => layer.prototype);
  const between = decorated.filter(
    (type) => innerClassOf(type)?.prototype === type.prototype && prototypes.includes(type.prototype),
  );
  for (const each of [...between, wrapper]) if (each !== declared) noteReplacement(each, declared);
}

/** What a scan needs to know of the classes that other libraries' decorators have put in a class's place. */
export const wrappers = { declaredClassOf, noteReplacement, replacementOf };
