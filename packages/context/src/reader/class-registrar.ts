import type { BeanDefinition, BeanDefinitionSettings, Class, ProblemDraft, SourcePlace } from '@beanery/core';
import {
  classInfo,
  exceptionFor,
  findUse,
  markers,
  problemsOf,
  type BeanModule,
  type BeanNode,
  type Container,
  type ModuleTable,
} from '@beanery/core/spi';
import { BEAN } from '../decorators/beans';
import { ON_BEAN, ON_MISSING_BEAN, type ConditionContext } from '../decorators/conditions';
import { missingBeanRefusal, requiredBeanRefusal, type Conditioned } from './bean-conditions';
import { firstRefusal, isConditional, type Refusal } from './conditions';
import { beanMethodsOf, classDefinitionOf, defaultNameOf, explicitNameOf } from './definitions';

/** A class that is to become a bean. */
export interface Candidate {
  readonly type: Class;
  readonly registeredAt?: SourcePlace;
  readonly generatedName?: string;
  /** A scan gives way to a definition that was written for the class by hand. */
  readonly isScanned?: boolean;
  /** These fill in the settings that its decorators leave open. */
  readonly defaults?: BeanDefinitionSettings;
  readonly module?: BeanModule;
  /** The class of a module is public, though it injects as a member of it. */
  readonly declaresModule?: boolean;
  /** An imported configuration gives way to a definition of its class, whatever that is named. */
  readonly isImported?: boolean;
  /** Present if XML or code has defined the bean already, so that only what its class brings is in question. */
  readonly defined?: Registered;
}

/** A class that is a bean. */
export interface Registered {
  readonly type: Class;
  readonly name: string;
  readonly definition: BeanDefinition;
}

/** Something that conditions decide on. */
interface Applicant extends Conditioned {
  accept(): void;
  refuse(refusal: Refusal): void;
}

const OVERRIDDEN: Refusal = { reason: 'an XML bean has its name', remedy: 'rename one of the two' };

/** Registers classes and `@Bean` methods whose conditions hold, and remembers why the others were left out. */
export class ClassRegistrar {
  /** It is set once the context has a module. */
  modules: ModuleTable | undefined;
  readonly #undecided: Applicant[] = [];
  /** These wait for the beans that their `@ConditionalOnBean` asks for. */
  readonly #awaiting: Applicant[] = [];
  /** The definitions from `registerBean`, whose conditions are decided before they are registered. */
  readonly #screened = new WeakSet<BeanDefinition>();
  /** These were registered in code before the properties that their conditions ask about had been read. */
  readonly #postponed: Applicant[] = [];

  constructor(
    private readonly container: Container,
    private readonly conditionContext: ConditionContext,
    private readonly report: (problems: readonly ProblemDraft[]) => void,
  ) {}

  addClass(candidate: Candidate, onRegistered: (registered: Registered) => void): void {
    const { type, registeredAt, generatedName, isScanned, defaults, module } = candidate;
    if (candidate.defined !== undefined) return this.#addDefined(candidate.defined, onRegistered);
    if (candidate.isImported && this.#isDefinedConfiguration(type, module)) return;
    const definition = classDefinitionOf(type, registeredAt);
    if (defaults !== undefined) Object.assign(definition, { ...defaults, ...definition });
    if (module !== undefined && candidate.declaresModule) definition.membership = { module, isPrivate: false };
    const explicitName = explicitNameOf(type);
    const name = explicitName ?? generatedName ?? defaultNameOf(type);
    if (isScanned && this.#isDefinedAlready(name, candidate)) return;
    if (isScanned && this.#isDefinedInFile(name, module)) return this.skipClass(type, OVERRIDDEN, name);
    this.#apply({
      name,
      annotations: classInfo(type).ownAnnotations,
      definition,
      ownType: type,
      module,
      accept: () => onRegistered({ type, definition, name: this.define(name, definition, explicitName !== undefined) }),
      refuse: (refusal) => this.skipClass(type, refusal, name),
    });
  }

  /** Takes a class with conditions from `registerBean`. If the sources have been read, the conditions are decided at once. */
  addConditional(name: string, definition: BeanDefinition, accept: () => void, isBeforeRefresh: boolean): void {
    const ownType = definition.beanClass as Class;
    const annotations = classInfo(ownType).ownAnnotations;
    const refuse = (refusal: Refusal): void => this.skipClass(ownType, refusal, name);
    const applicant = { name, annotations, definition, ownType, module: this.modules?.current, accept, refuse };
    this.#screened.add(definition);
    if (isBeforeRefresh) return void this.#postponed.push(applicant);
    const refusal =
      firstRefusal(annotations, this.conditionContext) ??
      requiredBeanRefusal(applicant, this.container) ??
      missingBeanRefusal(applicant, this.container);
    if (refusal === undefined) accept();
    else refuse(refusal);
  }

  /** Returns the name given, which for a default name may have a number added. */
  define(name: string, definition: BeanDefinition, isExplicit: boolean): string {
    const { registry } = this.container.catalog;
    return isExplicit ? registry.register(name, definition) : registry.registerWithDefaultName(name, definition);
  }

  addBeanMethods(owner: Registered): void {
    const methods = beanMethodsOf(owner.type);
    if (methods.length === 0 || this.#currentNameOf(owner) === undefined) return;
    const { catalog } = this.container;
    if (isConfiguration(owner.type)) {
      const routed = methods.filter(({ member }) => !member.isStatic);
      const routes = routed.map(({ member, name }) => ({ method: member.name, defines: name }));
      owner.definition.methodOverrides = [...(owner.definition.methodOverrides ?? []), ...routes];
      // The catalog may hold a merged copy of such a definition.
      const { beanClass, parentName, scope } = owner.definition;
      if (beanClass === undefined || parentName !== undefined || scope === 'application') catalog.invalidate();
    }
    const module = owner.definition.membership?.module;
    for (const { member, name, aliases, declaredType, definition } of methods) {
      this.#apply({
        name,
        annotations: member.annotations,
        definition,
        ownType: declaredType,
        module,
        accept: () => {
          if (member.privateAccess !== undefined) throw privateBeanMethod(name);
          if (this.#isDefinedInFile(name, module)) return this.#skip(name, definition, OVERRIDDEN);
          if (!member.isStatic) definition.factoryBeanName = this.#currentNameOf(owner);
          catalog.registry.register(name, definition);
          for (const alias of aliases) catalog.registry.registerAlias(name, alias);
        },
        refuse: (refusal) => this.#skip(name, definition, refusal),
      });
    }
  }

  /** A class that is left out takes its `@Bean` methods with it. */
  skipClass(type: Class, refusal: Refusal, name: string = explicitNameOf(type) ?? defaultNameOf(type)): void {
    this.#skip(name, classDefinitionOf(type, undefined), refusal);
    this.#skipBeanMethods(type, refusal);
  }

  #skipBeanMethods(type: Class, refusal: Refusal): void {
    const reason = `its class ${type.name} is left out: ${refusal.reason}`;
    for (const method of beanMethodsOf(type)) this.#skip(method.name, method.definition, { ...refusal, reason });
  }

  /**
   * Decides what was postponed, or else lets in what has its required beans, or else decides the earliest missing-bean
   * condition. Only then can no required bean appear any more. It returns `false` when nothing is left.
   */
  decideNext(): boolean {
    if (this.#postponed.length > 0) {
      for (const postponed of this.#postponed.splice(0)) this.#apply(postponed);
      return true;
    }
    if (this.#decideAwaiting(false)) return true;
    const applicant = this.#undecided.shift();
    if (applicant === undefined) return this.#decideAwaiting(true);
    this.#attempt(applicant, () => {
      const refusal = missingBeanRefusal(applicant, this.container);
      if (refusal === undefined) applicant.accept();
      else applicant.refuse(refusal);
    });
    return true;
  }

  /** Returns whether any was decided. Unless `isFinal`, one that lacks a bean goes on waiting. */
  #decideAwaiting(isFinal: boolean): boolean {
    const awaiting = this.#awaiting.splice(0);
    for (const applicant of awaiting) {
      this.#attempt(applicant, () => {
        const refusal = requiredBeanRefusal(applicant, this.container, isFinal);
        if (refusal === undefined) this.#admit(applicant);
        else if (isFinal) applicant.refuse(refusal);
        else this.#awaiting.push(applicant);
      });
    }
    return this.#awaiting.length < awaiting.length;
  }

  /** As in Spring, a definition that was written by hand stays, and the conditions decide on what its class brings. */
  #addDefined(defined: Registered, onRegistered: (registered: Registered) => void): void {
    const { type, name, definition } = defined;
    if (this.#screened.has(definition)) return onRegistered(defined);
    const refuse = (refusal: Refusal): void => {
      this.#skipBeanMethods(type, refusal);
      if (!bringsBeans(type)) this.container.reporter.hint(definedAnyway(defined, refusal));
    };
    const annotations = classInfo(type).ownAnnotations;
    const module = definition.membership?.module;
    this.#apply({ name, annotations, definition, ownType: type, module, accept: () => onRegistered(defined), refuse });
  }

  #isDefinedConfiguration(type: Class, module: BeanModule | undefined): boolean {
    const isIt = (node: BeanNode): boolean =>
      node.constructed && node.type === type && node.declared.membership?.module === module;
    return bringsBeans(type) && this.container.catalog.ofType(type).some(isIt);
  }

  /** Two modules may each have a bean of one class. */
  #isDefinedAlready(name: string, { type, module }: Candidate): boolean {
    const { catalog } = this.container;
    const holder = catalog.registry.isNameInUse(name) ? catalog.named(name) : undefined;
    if (holder?.type !== type) return false;
    const home = holder.declared.membership?.module;
    return home === undefined || module === undefined || home === module;
  }

  /** As in Spring, an XML bean wins over a component or `@Bean` method of its name, whichever is read first. */
  #isDefinedInFile(name: string, module: BeanModule | undefined): boolean {
    const { registry } = this.container.catalog;
    const holder = registry.definitions.get(registry.canonicalName(name));
    return (
      holder?.reflector !== undefined && registry.allowOverriding !== false && holder.membership?.module === module
    );
  }

  #apply(applicant: Applicant): void {
    const { annotations } = applicant;
    this.#attempt(applicant, () => {
      const refusal = isConditional(annotations) ? firstRefusal(annotations, this.conditionContext) : undefined;
      if (refusal !== undefined) applicant.refuse(refusal);
      else if (findUse(annotations, ON_BEAN) !== undefined) this.#awaiting.push(applicant);
      else this.#admit(applicant);
    });
  }

  #admit(applicant: Applicant): void {
    if (findUse(applicant.annotations, ON_MISSING_BEAN) === undefined) applicant.accept();
    else this.#undecided.push(applicant);
  }

  #attempt({ name, definition, module }: Applicant, action: () => void): void {
    const { modules } = this;
    const outer = modules?.current;
    if (modules !== undefined) modules.current = module;
    try {
      action();
    } catch (error) {
      const located = problemsOf(error).map((problem) => ({
        ...problem,
        bean: name,
        path: [name],
        location: problem.location ?? definition.source?.location,
      }));
      this.report(located);
    } finally {
      if (modules !== undefined) modules.current = outer;
    }
  }

  #skip(name: string, definition: BeanDefinition, refusal: Refusal): void {
    const { targetType, beanClass, factoryMethodName, implementedTypes = [], source } = definition;
    const type = factoryMethodName === undefined ? beanClass : targetType;
    const keys = [...(type === undefined ? [] : [type]), ...implementedTypes].flatMap((each) => classInfo(each).keys);
    if (this.modules?.current !== undefined) this.modules.offer(this.modules.current, name, keys);
    this.container.catalog.registry.skipped.push({ name, keys, source, ...refusal });
  }

  /** An explicit name may have taken the class's default one since, or have overridden the class altogether. */
  #currentNameOf({ name, definition }: Registered): string | undefined {
    const { definitions } = this.container.catalog.registry;
    return definitions.get(name) === definition
      ? name
      : [...definitions].find(([, known]) => known === definition)?.[0];
  }
}

function isConfiguration(type: Class): boolean {
  return classInfo(type).lineage.some((each) => findUse(classInfo(each).ownAnnotations, markers.configuration));
}

function bringsBeans(type: Class): boolean {
  return isConfiguration(type) || classInfo(type).annotatedMembers(BEAN).length > 0;
}

function definedAnyway({ type, name, definition }: Registered, { reason }: Refusal): ProblemDraft {
  return {
    code: 'condition-ignored',
    message: `'${name}' has a definition of its own, so it is a bean although a condition of ${type.name} fails: ${reason}.`,
    bean: name,
    location: definition.source?.location,
    fix: 'register the class with register or registerBean, or make the definition conditional.',
  };
}

function privateBeanMethod(name: string): Error {
  const message = `The @Bean method ${name}() is #private, so the container cannot call it.`;
  return exceptionFor({ code: 'bad-definition', message, fix: 'drop the "#".' });
}
