// @lazy-part members
import { isObject } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import { isDependencyDescriptor, type DependencyDescriptor } from '../api/dependencies';
import type { EdgeKind } from '../api/description';
import { isToken, type Class } from '../api/keys';
import type { ValueType } from '../api/value-types';
import { describePoint, type InjectionSite, type Point } from '../classes/injection-sites';
import { isValueType } from '../convert/value-type';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import {
  ManagedList,
  ManagedMap,
  RuntimeBeanNameReference,
  RuntimeBeanReference,
  TypedStringValue,
} from '../definition/value-specs';
import { BeansException, exceptionFor } from '../diagnostics/exceptions';
import { choose } from './candidates';
import type { Linker } from './linker';
import { ABSENT, type NodeProblem, type ValueSource } from './links';

/** Stands for a type that only the instance will show. The source then gives a {@link LateValue}. */
export const LATE = Symbol('late');
export type Target = ValueType | undefined | typeof LATE;
export type LateValue = (type: ValueType | undefined) => unknown;

const MOST_NESTING = 200;

/** A value before its target type is applied. */
interface Untyped {
  readonly inputs: readonly ValueSource[];
  readonly varies?: boolean;
  compute(values: unknown[], type: ValueType | undefined): unknown;
}

/** Gives an emitted type that a value can be converted to. */
export function valueTypeOf(emitted: unknown): ValueType | undefined {
  const saysNothing = !isObject(emitted) || emitted === Object || emitted === Function || emitted === Promise;
  return saysNothing || (isToken(emitted) && !isValueType(emitted)) ? undefined : (emitted as ValueType);
}

/** In a definition that can resolve class names, text for a place of the type `Function` names a class. */
export function withClassName(spec: unknown, declaredType: unknown, { reflector }: BeanDefinition): unknown {
  if (declaredType !== Function || reflector === undefined || !(spec instanceof TypedStringValue)) return spec;
  return spec.targetType !== undefined || spec.value.includes('#{') ? spec : new TypedStringValue(spec.value, Function);
}

/** Gives the source for a site with `@Value` or `value(...)`. */
export function linkConfiguredValue(linker: Linker, site: InjectionSite, kind: EdgeKind): ValueSource {
  const { dependency } = site;
  const type = dependency.valueType ?? valueTypeOf(site.emitted);
  const source = new ValueLinker(linker, site, kind).configured(dependency, type);
  const warning = isKnown(source) && untypedValueProblem(linker.subject, site, type, knownValueOf(source));
  if (warning) linker.warn(warning, site);
  return source;
}

/** Gives the source for a constructor argument that the definition specifies. */
export function linkSpecifiedArgument(
  linker: Linker,
  point: Point,
  value: unknown,
  declaredType: unknown,
): ValueSource {
  const spec = withClassName(value, declaredType, linker.node.definition);
  return new ValueLinker(linker, point, 'constructor').specified(spec, valueTypeOf(declaredType));
}

/** Links the values of one point: text, references, collections and inner beans. */
export class ValueLinker {
  #depth = 0;

  constructor(
    private readonly linker: Linker,
    private readonly point: Point,
    private readonly kind: EdgeKind,
  ) {}

  /** Links the value of `@Value` or `value(...)`. */
  configured({ text, optional }: DependencyDescriptor, target: Target): ValueSource {
    return this.linker.attempt(this.point, () => {
      const { inputs, varies, compute } = this.#text(String(text), this.point.owner);
      const checked: Untyped['compute'] = (values, type) => {
        try {
          return compute(values, type);
        } catch (error) {
          const isAbsent = error instanceof BeansException && error.problems[0].code === 'unresolved-placeholder';
          if (optional === true && isAbsent) return undefined;
          throw error;
        }
      };
      return this.#typed({ inputs, varies, compute: checked }, target);
    });
  }

  /** Links a property value or an argument of a definition. */
  specified(spec: unknown, target: Target): ValueSource {
    return this.linker.attempt(this.point, () => {
      if (++this.#depth > MOST_NESTING) {
        const message = `Its collections are nested more than ${MOST_NESTING} deep.`;
        throw exceptionFor({ code: 'bad-definition', message, fix: 'flatten the value.' });
      }
      const source = this.#typed(this.#untyped(spec, target), target);
      this.#depth--;
      return source;
    });
  }

  #untyped(spec: unknown, target: Target): Untyped {
    const { values } = this.linker.context.catalog;
    if (typeof spec === 'string') return this.#text(spec);
    if (spec instanceof TypedStringValue) {
      const { reflector } = this.linker.node.definition;
      if (spec.targetType === Function && reflector !== undefined) {
        const named = reflector.resolveClass(values.resolveText(spec.value.trim()));
        return { inputs: [], compute: () => named };
      }
      const { inputs, varies, compute } = this.#text(spec.value);
      // As in Spring, literal text is one element of an untyped list, commas and all.
      const isElement = (type: unknown): boolean => (type === Array || type === Set) && !/[$#]\{/.test(spec.value);
      return {
        inputs,
        varies,
        compute: (beans, type) =>
          isElement(type) && !isElement(spec.targetType)
            ? values.convert([compute(beans, spec.targetType)], type as ValueType)
            : compute(beans, spec.targetType ?? type),
      };
    }
    const input = this.#sourceOf(spec, target);
    return {
      inputs: [input],
      compute: ([value], type) =>
        type === undefined || value == null || isInstance(value, type) ? value : values.convert(value, type),
    };
  }

  #sourceOf(spec: unknown, target: Target): ValueSource {
    const { linker, point, kind } = this;
    const { catalog } = linker.context;
    if (spec instanceof RuntimeBeanReference) {
      const key = typeof spec.beanName === 'string' ? catalog.values.resolveText(spec.beanName) : spec.beanName;
      if (spec.toParent && catalog.parent === undefined) {
        const message = 'It refers to a bean of the parent, and there is no parent.';
        throw exceptionFor({
          code: 'missing-bean',
          message,
          fix: 'give the context a parent, or refer to a local bean.',
        });
      }
      const node = linker.require({ key, asker: linker.node }, point, spec.toParent ? catalog.parent : catalog);
      if (node === undefined) return ABSENT;
      if (!isValueType(target)) linker.checkType(node, target, point);
      return linker.reference(node, kind, point);
    }
    if (spec instanceof RuntimeBeanNameReference) {
      const name = catalog.values.resolveText(spec.beanName);
      if (!catalog.registry.isNameInUse(name)) linker.require({ key: name }, point);
      return { kind: 'constant', value: name };
    }
    if (spec instanceof GenericBeanDefinition) return this.#innerBean(spec);
    if (isDependencyDescriptor(spec)) {
      if (spec.shape === 'value')
        return this.configured(spec, spec.valueType ?? (target === LATE ? undefined : target));
      return linker.beansAt(siteFor(point, spec), kind);
    }
    return this.#collection(asManaged(spec)) ?? { kind: 'constant', value: spec };
  }

  #collection(spec: unknown): ValueSource | undefined {
    if (spec instanceof ManagedList) {
      const inputs = spec.elements.map((element) => this.specified(element, undefined));
      return {
        kind: 'derived',
        inputs,
        derive: (elements) => (spec.options.kind === 'set' ? new Set(elements) : [...elements]),
      };
    }
    if (!(spec instanceof ManagedMap)) return undefined;
    const inputs = spec.entries.flatMap((entry) => entry.map((part) => this.specified(part, undefined)));
    const derive = (parts: unknown[]): unknown => {
      const entries = spec.entries.map((_, index) => [parts[2 * index], parts[2 * index + 1]] as const);
      return spec.options.kind === 'properties' ? Object.fromEntries(entries) : new Map(entries);
    };
    return { kind: 'derived', inputs, derive };
  }

  /** An inner bean lives as long as the bean that holds it. */
  #innerBean(definition: BeanDefinition): ValueSource {
    const { linker, point, kind } = this;
    const name = `${linker.node.beanName}#${String(point.member ?? point.index)}#${linker.links.edges.length}`;
    const scope = definition.isPrototype() ? 'prototype' : linker.node.scope;
    const { membership } = linker.node.declared;
    if (membership !== undefined) definition.membership = membership;
    return linker.reference(linker.context.catalog.createInnerNode(name, definition, scope), kind, point);
  }

  #text(text: string, owner?: Class): Untyped {
    const { linker, point, kind } = this;
    const { catalog } = linker.context;
    const prepared = catalog.values.prepare(
      text,
      (name) => choose(catalog, { key: name, asker: linker.node }).node !== undefined,
      owner,
    );
    const inputs = prepared.beanNames.map((name) => {
      const node = linker.require({ key: name }, point);
      return node === undefined ? ABSENT : linker.reference(node, kind, point);
    });
    return { inputs, varies: prepared.varies, compute: (beans, type) => prepared.get(type, beans) };
  }

  /** Applies the target type. What needs no bean is computed here once, so that validation finds its problems. */
  #typed({ inputs, varies, compute }: Untyped, target: Target): ValueSource {
    const { linker, point } = this;
    if (inputs.includes(ABSENT)) return target === LATE ? { kind: 'constant', value: () => undefined } : ABSENT;
    const located: Untyped['compute'] = (values, type) => {
      try {
        return compute(values, type);
      } catch (error) {
        throw exceptionFor(linker.problemsAt(point, error));
      }
    };
    if (inputs.every(isKnown)) {
      const value = compute(inputs.map(knownValueOf), target === LATE ? undefined : target);
      // Objects are made anew for each instance, so that prototypes do not share a list.
      if (target !== LATE && !isObject(value) && !varies)
        return value === undefined ? ABSENT : { kind: 'constant', value };
    }
    if (target !== LATE) return { kind: 'derived', inputs, derive: (values) => located(values, target) };
    return {
      kind: 'derived',
      inputs,
      derive:
        (values): LateValue =>
        (type) =>
          located(values, type),
    };
  }
}

/** Makes the site of a dependency that a definition asks for, so that no decorator describes it. */
export function siteFor(point: Point, dependency: DependencyDescriptor, emitted?: unknown): InjectionSite {
  return { ...point, dependency, emitted, hasMetadata: true, hasDefault: false, isExplicit: true };
}

function isInstance(value: unknown, type: ValueType): boolean {
  return typeof type === 'function' && value instanceof type;
}

export function isKnown(source: ValueSource): boolean {
  return source.kind === 'constant' || (source.kind === 'derived' && source.inputs.every(isKnown));
}

export function knownValueOf(source: ValueSource): unknown {
  return source.kind === 'derived'
    ? source.derive(source.inputs.map(knownValueOf))
    : (source as { value: unknown }).value;
}

/** A plain collection is injected as it is, unless it holds something to resolve. */
function asManaged(spec: unknown): unknown {
  if (Array.isArray(spec) || spec instanceof Set) {
    const elements = [...(spec as Iterable<unknown>)];
    return elements.some(isSpec) ? new ManagedList(elements, { kind: spec instanceof Set ? 'set' : 'list' }) : spec;
  }
  return spec instanceof Map && [...spec].flat().some(isSpec) ? new ManagedMap([...spec]) : spec;
}

const SPEC_CLASSES = [
  RuntimeBeanReference,
  RuntimeBeanNameReference,
  TypedStringValue,
  ManagedList,
  ManagedMap,
  GenericBeanDefinition,
];

function isSpec(value: unknown): boolean {
  return SPEC_CLASSES.some((type) => value instanceof type) || isDependencyDescriptor(value);
}

/** Makes the warning for text that stays text only because nothing gave it a type. */
export function untypedValueProblem(
  subject: string,
  point: Point,
  type: ValueType | undefined,
  value: unknown,
): NodeProblem | undefined {
  const isCollection = type === Array || type === Set || type === Map;
  if (type !== undefined && !isCollection) return undefined;
  const texts: unknown[] = isCollection && isObject(value) ? [...(value as Set<unknown>).values()] : [value];
  const readsAs = ['number', 'boolean'].find(
    (kind) => texts.length > 0 && texts.every((text) => looksLike(kind, text)),
  );
  if (readsAs === undefined) return undefined;
  const suggested = readsAs === 'number' ? 'Number' : 'Boolean';
  const [wanted, kept] = isCollection ? [`[${suggested}]`, '[String]'] : [suggested, 'String'];
  return {
    code: 'untyped-value',
    message: `${subject}, ${describePoint(point)}: the value reads as a ${readsAs}, but stays text because no type is known.`,
    fix: `give the type, as in @Value('...', ${wanted}), or ${kept} if text is meant.`,
  };
}

function looksLike(kind: string, text: unknown): boolean {
  return typeof text === 'string' && (kind === 'number' ? /^[-+]?\d+(\.\d+)?$/ : /^(true|false)$/i).test(text.trim());
}
