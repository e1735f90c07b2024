import { isClass, nearestNames } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import { isToken, type Class } from '../api/keys';
import type { ValueResolver } from '../api/value-resolver';
import { capabilitiesOf } from '../classes/capabilities';
import { classInfo } from '../classes/class-info';
import { beanTypeOf } from '../classes/injection-sites';
import { declaringClassOf } from '../classes/methods';
import { rolesOf } from '../classes/roles';
import { mergeDefinitions } from '../definition/merge';
import type { Registry } from '../definition/registry';
import { exceptionFor, problemsOf } from '../diagnostics/exceptions';
import { declaredTypes } from '../metadata/declared-types';
import { emittedTypes } from '../metadata/emitted-types';
import { NONE, type BeanNode, type NodeFacts, type NodeKind } from './bean-node';

const MOST_PARENTS = 200;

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
    const isResolved = (beanClass !== undefined || beanClassName === undefined) && !scope?.includes('${');
    if (parentName === undefined && isResolved) return declared;

    const parent = parentName === undefined ? undefined : this.#mergedParent(name, parentName, depth);
    const merged = mergeDefinitions(parent, declared, (inner) => this.merged(`${name}#inner`, inner, depth + 1));
    merged.scope &&= this.scope.values.resolveText(merged.scope);
    if (merged.beanClassName !== undefined) {
      merged.beanClass ??= merged.reflector?.resolveClass(this.scope.values.resolveText(merged.beanClassName));
    }
    return merged;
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
    const { targetType, factoryMethodName: method, factoryBeanName, beanClass } = definition;
    if (method === undefined)
      return definition.instanceSupplier ? (targetType ?? beanClass) : (beanClass ?? targetType);
    if (targetType !== undefined) return targetType;
    const isStatic = factoryBeanName === undefined;
    const factoryType = isStatic ? beanClass : this.#factoryTypeOf(factoryBeanName, depth);
    const owner = factoryType && !isToken(factoryType) ? declaringClassOf(factoryType, method, isStatic) : undefined;
    return owner && beanTypeOf(emittedTypes.ofResult(owner, method, isStatic));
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
  const type = objectTypeOf(factory.type) ?? declared?.productType;
  return { definition, scope, type, keys: keysFor(type, declared?.key && [declared.key]), factory };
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
