import { classOf, hasMethod, isAsyncFunction, isClass, nearestNames, type MemberName } from '@beanery/support';
import type { PropertyValue } from '../api/bean-definition';
import type { FactoryBean } from '../api/extension-points';
import { describeKey, isToken, type Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import type { Point } from '../classes/injection-sites';
import { declaringClassOf, isDeclaredAsync, memberNamesOf, methodOf } from '../classes/methods';
import { initCallbacksOf, mayHaveInitCallbacks } from '../definition/callbacks';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { exceptionFor } from '../diagnostics/exceptions';
import type { BeanNode } from './bean-node';
import { linkArguments } from './link-arguments';
import { linkInjections, linkOverrides } from './link-members';
import { Linker, type LinkContext } from './linker';
import { ABSENT, type Links, type NodeProblem, type ValueSource } from './links';

/** Works out how a bean is made and what it needs. It creates nothing, and a failure becomes a problem. */
export function linkBean(context: LinkContext, node: BeanNode): Links {
  const linker = new Linker(context, node);
  if (node.definitionProblems.length > 0) {
    for (const problem of node.definitionProblems) {
      linker.fail({ ...problem, message: `${linker.subject}: ${problem.message}`, path: undefined });
    }
  } else if (node.factory !== undefined) {
    linkProduct(linker, node.factory);
  } else {
    linkMaker(linker);
    if (node.kind === 'defined') linkInitialization(linker);
  }
  return linker.finish();
}

/** Links the members that only an instance reveals: those of its actual class, or values that a processor has edited. */
export function linkInstance(
  context: LinkContext,
  node: BeanNode,
  sample: unknown,
  values?: Iterable<PropertyValue>,
): Links {
  const linker = new Linker(context, node);
  // A field that has a value already is of a simple type, or is not meant to be wired.
  const unsetFields = Object.entries(Object(sample) as object).flatMap(([name, value]) =>
    value == null ? [name] : [],
  );
  linker.links.injections = linkInjections(linker, classOf(sample), values, unsetFields);
  return linker.finish();
}

function linkMaker(linker: Linker): void {
  const { dependsOn, instanceSupplier, factoryMethodName } = linker.node.definition;
  if (dependsOn !== undefined) linkDependsOn(linker);
  if (instanceSupplier !== undefined) linkSupplier(linker, instanceSupplier as (...args: unknown[]) => unknown);
  else if (factoryMethodName !== undefined) linkFactoryMethod(linker, factoryMethodName);
  else linkConstructor(linker);
}

function linkInitialization(linker: Linker): void {
  const { links, node } = linker;
  const { definition, type } = node;
  const isDecorated = !node.isPlain && type !== undefined && classInfo(type).hasDecoratedMembers;
  if (isDecorated || definition.autowireMode !== undefined || GenericBeanDefinition.hasProperties(definition)) {
    links.injections = linkInjections(linker, type);
  }
  if (type === undefined || !mayHaveInitCallbacks(type, definition, node.capabilities)) return;
  const waiting = initCallbacksOf(node.prototype, type, definition).find(({ name }) => isDeclaredAsync(type, name));
  links.waitsAt ??= waiting && `its init method ${String(waiting.name)}()`;
}

function linkDependsOn(linker: Linker): void {
  const point: Point = { role: 'depends-on' };
  const { values } = linker.context.catalog;
  linker.links.dependsOn = (linker.node.definition.dependsOn ?? []).map((reference) =>
    linker.attempt(point, () => {
      const key = linker.keyOf(reference);
      if (key === undefined) {
        const message = 'A key is undefined, which an import cycle causes.';
        throw exceptionFor({ code: 'unknown-type', message, fix: 'name it late, with @DependsOn(() => Key).' });
      }
      const node = linker.require(
        { key: typeof key === 'string' ? values.resolveText(key) : key, asker: linker.node },
        point,
      );
      return node === undefined ? ABSENT : linker.reference(node, 'depends-on', point);
    }),
  );
}

function linkConstructor(linker: Linker): void {
  const { beanClass: type, beanClassName, inject, methodOverrides } = linker.node.definition;
  if (type === undefined && beanClassName !== undefined) {
    const [nearest] = nearestNames(beanClassName, Object.keys(linker.context.catalog.definitions.classes));
    const fix =
      nearest === undefined ? "add it to the context's classes option, or set beanClass." : `did you mean ${nearest}?`;
    linker.fail({ code: 'unknown-class', message: `${linker.subject} names the unknown class ${beanClassName}.`, fix });
    return;
  }
  if (!isClass(type) || isToken(type)) {
    const has = isToken(type) ? `only the token ${describeKey(type)}, which cannot be constructed` : 'no class';
    const fix = 'give it a class, a factory method or a supplier, or make the definition abstract.';
    linker.fail({ code: 'bad-definition', message: `${linker.subject} has ${has}.`, fix });
    return;
  }
  const info = classInfo(type);
  const declared = info.constructorSignature;
  const { owner } = declared;
  const requiredCount = inject !== undefined && owner !== type ? 0 : declared.requiredCount;
  linker.links.maker = { kind: 'constructor', type };
  linker.links.args =
    inject === undefined
      ? linkArguments(linker, declared, owner, info.constructorSites)
      : linkArguments(linker, { ...declared, requiredCount, inject }, owner);
  if (info.hasDecoratedMembers || methodOverrides !== undefined) linker.links.overrides = linkOverrides(linker, type);
}

function linkSupplier(linker: Linker, supplier: (...args: unknown[]) => unknown): void {
  const signature = { member: 'supplier', requiredCount: supplier.length, inject: linker.node.definition.inject };
  linker.links.args = linkArguments(linker, signature, supplier);
  setFunction(linker, 'its supplier', isAsyncFunction(supplier), (args) => supplier(...args));
}

function linkFactoryMethod(linker: Linker, name: MemberName): void {
  const { beanClass, factoryBeanName, inject } = linker.node.definition;
  const isStatic = factoryBeanName === undefined;
  const point: Point = { role: 'factory', member: name };
  // By its exact name: a configuration class may share its default name with another.
  const factory = isStatic
    ? undefined
    : (linker.context.catalog.named(factoryBeanName) ?? linker.require({ key: factoryBeanName }, point));
  if (!isStatic && factory === undefined) return;
  if (isStatic && beanClass === undefined) return linkConstructor(linker);

  const type = factory === undefined ? beanClass : factory.type;
  const owner = type && declaringClassOf(type, name, isStatic);
  const method = owner && methodOf(owner, name, isStatic);
  if (isStatic && !hasMethod(type, name)) {
    linker.fail(unknownFactoryMethod(linker, type, type, name));
    return;
  }
  // A factory bean that is itself a product, or has the method as a field, shows it only once it exists.
  if (method === undefined) linker.leaveUnchecked(point, 'only the factory bean shows whether it has the method');

  const receiver: ValueSource = factory
    ? linker.reference(factory, 'constructor', point)
    : { kind: 'constant', value: type };
  // An override that has no decorator has no emitted types either, and takes what the method it overrides takes.
  const declarer =
    (owner && classInfo(owner).lineage.find((each) => classInfo(each).ownMember(name, isStatic))) ?? owner;
  const signature = { owner: declarer, heir: type, member: name, isStatic, requiredCount: method?.length ?? 0, inject };
  linker.links.args = [receiver, ...linkArguments(linker, signature, method)];
  // The container's subclass of a configuration class routes this method back here, so the original is called.
  const isRouted = factory?.definition.methodOverrides?.some(
    (override) => 'defines' in override && override.method === name,
  );
  const isAsync = type !== undefined && isDeclaredAsync(type, name, isStatic);
  setFunction(linker, `its factory method ${String(name)}()`, isAsync, ([target, ...args]) => {
    if (isRouted && method !== undefined) return method.apply(target, args);
    if (hasMethod(target, name)) return target[name](...args);
    throw exceptionFor(unknownFactoryMethod(linker, type, target, name));
  });
}

function unknownFactoryMethod(linker: Linker, type: Class | undefined, target: unknown, name: MemberName): NodeProblem {
  const isStatic = target === type;
  const [nearest] = nearestNames(String(name), memberNamesOf(target));
  const isOfInstances = isStatic && hasMethod(type?.prototype, name);
  const otherwise = nearest === undefined ? 'correct the name.' : `did you mean ${nearest}()?`;
  return {
    code: 'unknown-method',
    message: `${linker.subject} is made by the ${isStatic ? 'static ' : ''}method ${String(name)}(), which ${type?.name ?? 'its factory bean'} does not have.`,
    location: linker.node.location,
    fix: isOfInstances ? 'make the method static, or name a factory bean.' : otherwise,
  };
}

function linkProduct(linker: Linker, factory: BeanNode): void {
  const point: Point = { role: 'factory', member: 'getObject' };
  linker.addEdge(factory, 'constructor', point);
  linker.links.args = [{ kind: 'bean', node: factory, point }];
  const isAsync = factory.type !== undefined && isDeclaredAsync(factory.type, 'getObject');
  setFunction(linker, "its FactoryBean's getObject()", isAsync, ([bean]) => (bean as FactoryBean).getObject());
}

function setFunction(linker: Linker, label: string, isAsync: boolean, call: (args: unknown[]) => unknown): void {
  linker.links.maker = { kind: 'function', label, isAsync, call };
  if (isAsync) linker.links.waitsAt = label;
}
