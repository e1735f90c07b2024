import { isClass, nearestNames } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import { isToken, type Class } from '../api/keys';
import type { ValueResolver } from '../api/value-resolver';
import { capabilitiesOf } from '../classes/capabilities';
import { classInfo } from '../classes/class-info';
import { beanTypeOf } from '../classes/injection-sites';
import { declaringClassOf } from '../classes/methods';
import { Role, rolesOf } from '../classes/roles';
import { mergeDefinitions } from '../definition/merge';
import type { Registry } from '../definition/registry';
import { exceptionFor, problemsOf } from '../diagnostics/exceptions';
import { declaredTypes } from '../metadata/declared-types';
import { emittedTypes } from '../metadata/emitted-types';
import { NONE, type BeanNode, type NodeFacts, type NodeKind } from './bean-node';

const MOST_PARENTS = 200;

export const APPLICATION_SCOPE = 'application';

/** What a resolver needs of its container's catalog, and of the catalogs of its ancestors. */
export interface DefinitionScope {
  readonly registry: Registry;
  readonly values: ValueResolver;
  readonly objects: ReadonlyMap<string, BeanDefinition>;
  readonly definitions: DefinitionResolver;
  readonly parent: DefinitionScope | undefined;
  named(name: string): BeanNode | undefined;
  lineage(): DefinitionScope[];
}

/** Works out what a definition means: its inherited settings, its class, and the keys that its bean answers to. */
export class DefinitionResolver {
  /** What a `beanClassName` means in a definition that has no reflector. */
  classes: Readonly<Record<string, Class>> = {};
  /** Until the user registers a scope named `application`, its beans are singletons. */
  hasApplicationScope = false;

  constructor(private readonly scope: DefinitionScope) {}

  /** Throws a `BeansException` if the definition cannot be understood. */
  factsOf(name: string, declared: BeanDefinition, kind: NodeKind): NodeFacts {
    const definition = this.merged(name, declared);
    const type = this.#typeOf(definition, 0);
    const keys = keysFor(type, definition.implementedTypes);
    const prototype = type && classInfo(type).prototype;
    const capabilities = capabilitiesOf(prototype);
    const roles =
      kind === 'object' ? rolesOf(definition.instanceSupplier?.(), keys) : rolesOf(prototype, keys, capabilities);
    return { definition, scope: definition.getScope(), type, keys, roles, capabilities };
  }

  /** Gives the definition with its parents' settings filled in, and its class name and scope resolved. */
  merged(name: string, declared: BeanDefinition, depth = 0): BeanDefinition {
    const { parentName, beanClass, beanClassName, scope } = declared;
    const isResolved =
      (beanClass !== undefined || beanClassName === undefined) && !scope?.includes('${') && scope !== APPLICATION_SCOPE;
    if (parentName === undefined && isResolved) return declared;

    const parent = parentName === undefined ? undefined : this.#mergedParent(name, parentName, depth);
    const merged = mergeDefinitions(parent, declared, (inner) => this.merged(`${name}#inner`, inner, depth + 1));
    merged.scope &&= this.scope.values.resolveText(merged.scope);
    if (
      merged.scope === APPLICATION_SCOPE &&
      !this.scope.lineage().some(({ definitions }) => definitions.hasApplicationScope)
    )
      merged.scope = 'singleton';
    if (merged.beanClassName !== undefined && merged.beanClass === undefined) {
      const className = this.scope.values.resolveText(merged.beanClassName);
      const given = Object.hasOwn(this.classes, className) ? this.classes[className] : undefined;
      merged.beanClass = merged.reflector?.resolveClass(className) ?? given;
    }
    return merged;
  }

  /** Gives the return type that the compiler has emitted for the definition's factory method. */
  emittedResultOf({ factoryMethodName: method, factoryBeanName, beanClass }: BeanDefinition, depth = 0): unknown {
    if (method === undefined) return undefined;
    const isStatic = factoryBeanName === undefined;
    const factoryType = isStatic ? beanClass : this.#factoryTypeOf(factoryBeanName, depth);
    const owner = factoryType && !isToken(factoryType) ? declaringClassOf(factoryType, method, isStatic) : undefined;
    return owner && emittedTypes.ofResult(owner, method, isStatic);
  }

  #mergedParent(childName: string, written: string, depth: number): BeanDefinition {
    if (depth > MOST_PARENTS) {
      throw exceptionFor({
        code: 'bad-definition',
        message: `The parents of this definition form a loop, or a chain longer than ${MOST_PARENTS}.`,
        fix: `remove the parent of '${childName}'.`,
      });
    }
    const parentName = this.scope.values.resolveText(written);
    // A definition may extend its namesake in the parent factory.
    const shadows = this.scope.registry.canonicalName(parentName) === childName;
    for (const catalog of this.scope.lineage().slice(shadows ? 1 : 0)) {
      const name = catalog.registry.canonicalName(parentName);
      const parent = catalog.registry.definitions.get(name);
      if (parent !== undefined) return catalog.definitions.merged(name, parent, depth + 1);
    }
    throw exceptionFor({
      code: 'missing-bean',
      message: `The parent definition '${parentName}' does not exist.`,
      nearMisses: nearestNames(parentName, this.scope.registry.names).map((name) => ({ name })),
      fix: 'define it, or correct the name.',
    });
  }

  #typeOf(definition: BeanDefinition, depth: number): Class | undefined {
    const { targetType, factoryMethodName, instanceSupplier, beanClass } = definition;
    if (factoryMethodName !== undefined) return targetType ?? beanTypeOf(this.emittedResultOf(definition, depth));
    if (instanceSupplier === undefined || productTargetOf(definition) !== undefined) return beanClass ?? targetType;
    return targetType ?? beanClass;
  }

  /** This reads the definition, since the factory's node may be indexed later. That node reports its own problems. */
  #factoryTypeOf(name: string, depth: number): Class | undefined {
    const canonical = this.scope.registry.canonicalName(name);
    const declared = this.scope.registry.definitions.get(canonical) ?? this.scope.objects.get(canonical);
    if (declared === undefined) return this.scope.parent?.named(canonical)?.type;
    try {
      return depth > MOST_PARENTS ? undefined : this.#typeOf(this.merged(canonical, declared), depth + 1);
    } catch (error) {
      problemsOf(error);
      return undefined;
    }
  }
}

export function productFactsOf(factory: BeanNode): NodeFacts {
  const { definition, scope } = factory;
  const declared = factory.type && declaredTypes.ofMethod(factory.type, Object, 'getObject')?.result;
  // A generic factory, or one that returns an object literal, names its product only as the T of FactoryBean<T>.
  const promised = factory.keys.flatMap((key) => declaredTypes.of(key)?.product ?? []);
  const ofClass = objectTypeOf(factory.type) ?? declared?.productType ?? promised[0]?.productType;
  const type = productTargetOf(definition) ?? ofClass;
  const implemented = [ofClass, declared?.key, ...promised.map(({ key }) => key)].filter((key) => key !== undefined);
  return { definition, scope, type, keys: keysFor(type, implemented), factory };
}

/** Gives `targetType` where it cannot mean the bean's own type: the class is a FactoryBean, and the target is none. */
function productTargetOf({ beanClass, targetType, factoryMethodName }: BeanDefinition): Class | undefined {
  if (beanClass === undefined || targetType === undefined || factoryMethodName !== undefined) return undefined;
  return isFactoryBeanClass(beanClass) && !isFactoryBeanClass(targetType) ? targetType : undefined;
}

function isFactoryBeanClass(type: Class): boolean {
  const { prototype, keys } = classInfo(type);
  return (rolesOf(prototype, keys) & Role.factoryBean) !== 0;
}

function keysFor(type: Class | undefined, implemented: readonly Class[] | undefined): readonly Class[] {
  const keys = type === undefined ? NONE : classInfo(type).keys;
  return implemented === undefined
    ? keys
    : [...new Set([...keys, ...implemented.flatMap((each) => classInfo(each).keys)])];
}

function objectTypeOf(factoryType: Class | undefined): Class | undefined {
  const objectType: unknown = (factoryType as { objectType?: unknown } | undefined)?.objectType;
  return isClass(objectType) ? objectType : undefined;
}
