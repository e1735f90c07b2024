import { createAnnotation, type Annotation, type Class } from '@beanery/core';
import { classInfo, markers, type MemberRecord } from '@beanery/core/spi';
import { privateFieldsOf, type PrivateField } from './private-fields';

/** Keeps a field of a session bean out of the session, so each request starts it anew. */
export const Transient: Annotation<never> = createAnnotation<never>('Transient', { inherited: true });

export type FieldName = string | symbol;

/** A field or an `accessor` with a decorator that decides whether it is saved. */
export interface MarkedField {
  /** `@Transient` wins over the other two. A dependency has `@Autowired`, and a setting has `@Value`. */
  readonly role: 'transient' | 'dependency' | 'setting';
  get(instance: object): unknown;
  set(instance: object, value: unknown): void;
}

/** What a class declares about the fields of its instances. */
export interface Layout {
  readonly marked: ReadonlyMap<FieldName, MarkedField>;
  /** These private fields may hold state, and no decorator gives access to them. */
  readonly unreachable: readonly PrivateField[];
}

const NO_LAYOUT: Layout = { marked: new Map(), unreachable: [] };
const layouts = new WeakMap<Class, Layout>();

export function layoutOf(type: Class | undefined): Layout {
  if (type === undefined) return NO_LAYOUT;
  let layout = layouts.get(type);
  if (layout === undefined) layouts.set(type, (layout = readLayout(type)));
  return layout;
}

function readLayout(type: Class): Layout {
  const roles = [
    ['transient', Transient],
    ['setting', markers.value],
    ['dependency', markers.autowired],
  ] as const;
  const marked = new Map<FieldName, MarkedField>();
  const unreachable = new Set(classInfo(type).lineage.flatMap(privateFieldsOf));
  for (const [role, annotation] of roles) {
    for (const { owner, member } of classInfo(type).annotatedMembers<unknown>(annotation)) {
      if (member.isStatic || member.kind === 'method' || marked.has(member.name)) continue;
      const storage = storageOf(member, owner, [...unreachable]);
      if (storage !== undefined) unreachable.delete(storage);
      // Any other setter puts its value in an ordinary field, which is judged by itself.
      if (member.kind === 'field' || storage !== undefined || role === 'transient' || isGenerated(member, owner)) {
        marked.set(member.name, { role, ...accessTo(member) });
      }
    }
  }
  return { marked, unreachable: [...unreachable] };
}

/** Finds the private field that holds the value of a `#private` member or of an `accessor`. */
function storageOf(member: MemberRecord, owner: Class, fields: readonly PrivateField[]): PrivateField | undefined {
  const { name, privateAccess } = member;
  const access = privateAccess ?? Object.getOwnPropertyDescriptor(owner.prototype, name);
  if (typeof name === 'symbol' || access?.get === undefined || access.set === undefined) return undefined;
  // Compilers add underscores and numbers to keep their variables apart.
  const stemOf = (text: string): string => text.replace(/^#?_*|_?\d*$/g, '');
  const unclaimed = fields.filter(({ getter }) => getter === undefined || privateAccess !== undefined);
  return (
    fields.find((field) => field.name === name || field.getter === name) ??
    unclaimed.find((field) => field.name !== undefined && stemOf(field.name) === stemOf(name)) ??
    (privateAccess && unclaimed.find((field) => field.name === undefined))
  );
}

/** esbuild leaves a decorated `accessor` out of the class's text, and installs its getter and setter afterwards. */
function isGenerated({ name }: MemberRecord, owner: Class): boolean {
  const { get, set } = Object.getOwnPropertyDescriptor(owner.prototype, name) ?? {};
  return get !== undefined && set !== undefined && !Function.prototype.toString.call(owner).includes(String(get));
}

function accessTo({ name, privateAccess }: MemberRecord): Pick<MarkedField, 'get' | 'set'> {
  return {
    get: privateAccess?.get ?? ((instance) => Reflect.get(instance, name) as unknown),
    set: privateAccess?.set ?? ((instance, value) => Reflect.set(instance, name, value)),
  };
}
