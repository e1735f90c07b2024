import { hasMethod, isAsyncFunction, isClass, nearestNames, type MemberName } from '@beanery/support';
import type { FactoryBean } from '../api/extension-points';
import { describeKey, isToken, type Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import type { Point } from '../classes/injection-sites';
import { declaringClassOf, initCallbacksOf, isDeclaredAsync, memberNamesOf, methodOf } from '../definition/callbacks';
import { exceptionFor } from '../diagnostics/exceptions';
import { ABSENT, type BeanNode, type Fault, type Links, type Source } from './bean-node';
import { linkArguments } from './link-arguments';
import { linkInjections, linkOverrides } from './link-members';
import { Linker, type LinkContext } from './linker';

/** Works out how a bean is made and what it needs. It creates nothing, and a failure becomes a fault. */
export function linkBean(context: LinkContext, node: BeanNode): Links {
  const linker = new Linker(context, node);
  const { links } = linker;
  const { definition, type } = node;
  if (node.defects.length > 0) {
    for (const defect of node.defects)
      linker.fail({ ...defect, message: `${linker.subject}: ${defect.message}`, path: undefined });
    return links;
  }
  if (node.factory !== undefined) {
    linkProduct(linker, node.factory);
    return links;
  }

  if (definition.dependsOn !== undefined) linkDependsOn(linker);
  if (definition.instanceSupplier !== undefined)
    linkSupplier(linker, definition.instanceSupplier as (...args: unknown[]) => unknown);
  else if (definition.factoryMethodName !== undefined) linkFactoryMethod(linker, definition.factoryMethodName);
  else linkConstructor(linker);
  if (node.kind !== 'defined') return links;

  links.injections = linkInjections(linker, type);
  if (type !== undefined) {
    const waiting = initCallbacksOf(node.prototype, type, definition).find(({ name }) => isDeclaredAsync(type, name));
    links.waitsAt ??= waiting && `its init method ${String(waiting.name)}()`;
  }
  return links;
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
  const { beanClass: type, inject } = linker.node.definition;
  if (!isClass(type) || isToken(type)) {
    const has = isToken(type) ? `only the token ${describeKey(type)}, which cannot be constructed` : 'no class';
    const fix = 'give it a class, a factory method or a supplier, or make the definition abstract.';
    linker.fail({ code: 'bad-definition', message: `${linker.subject} has ${has}.`, fix });
    return;
  }
  const declared = classInfo(type).constructorSignature;
  const { owner } = declared;
  const requiredCount = inject !== undefined && owner !== type ? 0 : declared.requiredCount;
  linker.links.maker = { kind: 'constructor', type };
  linker.links.args = linkArguments(linker, { owner, requiredCount, inject: inject ?? declared.inject }, owner);
  linker.links.overrides = linkOverrides(linker, type);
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

  const receiver: Source = factory
    ? linker.reference(factory, 'constructor', point)
    : { kind: 'constant', value: type };
  // An override that has no decorator has no emitted types either, and takes what the method it overrides takes.
  const declarer =
    (owner && classInfo(owner).lineage.find((each) => classInfo(each).ownMember(name, isStatic))) ?? owner;
  const signature = { owner: declarer, member: name, isStatic, requiredCount: method?.length ?? 0, inject };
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

function unknownFactoryMethod(linker: Linker, type: Class | undefined, target: unknown, name: MemberName): Fault {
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
