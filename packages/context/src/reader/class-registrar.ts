import type {
  AnnotationUse,
  BeanDefinition,
  BeanDefinitionSettings,
  Class,
  ProblemDraft,
  SourcePlace,
} from '@beanery/core';
import { classInfo, exceptionFor, findUse, markers, problemsOf, type Container } from '@beanery/core/spi';
import { ON_MISSING_BEAN, type ConditionContext } from '../decorators/conditions';
import { firstRefusal, isConditional, missingBeanRefusal, type Refusal } from './conditions';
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
}

/** A class that is a bean. */
export interface Registered {
  readonly type: Class;
  readonly name: string;
  readonly definition: BeanDefinition;
}

/** Something that conditions decide on. */
interface Applicant {
  readonly name: string;
  readonly annotations: readonly AnnotationUse[];
  readonly definition: BeanDefinition;
  readonly ownType: Class | undefined;
  accept(): void;
  refuse(refusal: Refusal): void;
}

const OVERRIDDEN: Refusal = { reason: 'an XML bean has its name', remedy: 'rename one of the two' };

/** Registers classes and `@Bean` methods whose conditions hold, and remembers why the others were left out. */
export class ClassRegistrar {
  readonly #undecided: Applicant[] = [];
  /** These were registered in code before the properties that their conditions ask about had been read. */
  readonly #postponed: Applicant[] = [];

  constructor(
    private readonly container: Container,
    private readonly conditionContext: ConditionContext,
    private readonly report: (problems: readonly ProblemDraft[]) => void,
  ) {}

  addClass(candidate: Candidate, onRegistered: (registered: Registered) => void): void {
    const { type, registeredAt, generatedName, isScanned, defaults } = candidate;
    const { catalog } = this.container;
    const definition = classDefinitionOf(type, registeredAt);
    if (defaults !== undefined) Object.assign(definition, { ...defaults, ...definition });
    const explicitName = explicitNameOf(type);
    const name = explicitName ?? generatedName ?? defaultNameOf(type);
    if (isScanned && catalog.registry.isNameInUse(name) && catalog.named(name)?.type === type) return;
    if (isScanned && this.#isDefinedInFile(name)) return this.skipClass(type, OVERRIDDEN, name);
    this.#apply({
      name,
      annotations: classInfo(type).ownAnnotations,
      definition,
      ownType: type,
      accept: () => onRegistered({ type, definition, name: this.define(name, definition, explicitName !== undefined) }),
      refuse: (refusal) => this.skipClass(type, refusal, name),
    });
  }

  /** Takes a class with conditions from `registerBean`. If the sources have been read, the conditions are decided at once. */
  addConditional(name: string, definition: BeanDefinition, accept: () => void, isBeforeRefresh: boolean): void {
    const ownType = definition.beanClass as Class;
    const annotations = classInfo(ownType).ownAnnotations;
    const refuse = (refusal: Refusal): void => this.skipClass(ownType, refusal, name);
    if (isBeforeRefresh) return void this.#postponed.push({ name, annotations, definition, ownType, accept, refuse });
    const refusal =
      firstRefusal(annotations, this.conditionContext) ??
      (findUse(annotations, ON_MISSING_BEAN) && missingBeanRefusal(name, annotations, ownType, this.container));
    if (refusal === undefined) accept();
    else refuse(refusal);
  }

  /** Returns the name given, which for a default name may have a number added. */
  define(name: string, definition: BeanDefinition, isExplicit: boolean): string {
    const { registry } = this.container.catalog;
    if (isExplicit) registry.register(name, definition);
    return isExplicit ? name : registry.registerWithDefaultName(name, definition);
  }

  addBeanMethods(owner: Registered): void {
    const methods = beanMethodsOf(owner.type);
    if (methods.length === 0 || this.#currentNameOf(owner) === undefined) return;
    const { catalog } = this.container;
    if (classInfo(owner.type).lineage.some((type) => findUse(classInfo(type).ownAnnotations, markers.configuration))) {
      const routed = methods.filter(({ member }) => !member.isStatic);
      const routes = routed.map(({ member, name }) => ({ method: member.name, defines: name }));
      owner.definition.methodOverrides = [...(owner.definition.methodOverrides ?? []), ...routes];
      // The catalog may hold a merged copy of such a definition.
      const { beanClass, parentName, scope } = owner.definition;
      if (beanClass === undefined || parentName !== undefined || scope === 'application') catalog.invalidate();
    }
    for (const { member, name, aliases, declaredType, definition } of methods) {
      this.#apply({
        name,
        annotations: member.annotations,
        definition,
        ownType: declaredType,
        accept: () => {
          if (member.privateAccess !== undefined) throw privateBeanMethod(name);
          if (this.#isDefinedInFile(name)) return this.#skip(name, definition, OVERRIDDEN);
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
    const reason = `its class ${type.name} is left out: ${refusal.reason}`;
    for (const method of beanMethodsOf(type)) this.#skip(method.name, method.definition, { ...refusal, reason });
  }

  /** Decides what was postponed, or else the earliest missing-bean condition. `false` when none is left. */
  decideNext(): boolean {
    if (this.#postponed.length > 0) {
      for (const postponed of this.#postponed.splice(0)) this.#apply(postponed);
      return true;
    }
    const applicant = this.#undecided.shift();
    if (applicant === undefined) return false;
    this.#attempt(applicant, () => {
      const refusal = missingBeanRefusal(applicant.name, applicant.annotations, applicant.ownType, this.container);
      if (refusal === undefined) applicant.accept();
      else applicant.refuse(refusal);
    });
    return true;
  }

  /** As in Spring, an XML bean wins over a component or `@Bean` method of its name, whichever is read first. */
  #isDefinedInFile(name: string): boolean {
    const { registry } = this.container.catalog;
    const holder = registry.definitions.get(registry.canonicalName(name));
    return holder?.reflector !== undefined && registry.allowOverriding !== false;
  }

  #apply(applicant: Applicant): void {
    const { annotations } = applicant;
    this.#attempt(applicant, () => {
      const refusal = isConditional(annotations) ? firstRefusal(annotations, this.conditionContext) : undefined;
      if (refusal !== undefined) applicant.refuse(refusal);
      else if (findUse(annotations, ON_MISSING_BEAN) !== undefined) this.#undecided.push(applicant);
      else applicant.accept();
    });
  }

  #attempt({ name, definition }: Applicant, action: () => void): void {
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
    }
  }

  #skip(name: string, definition: BeanDefinition, refusal: Refusal): void {
    const { targetType, beanClass, factoryMethodName, implementedTypes = [], source } = definition;
    const type = factoryMethodName === undefined ? beanClass : targetType;
    const keys = [...(type === undefined ? [] : [type]), ...implementedTypes].flatMap((each) => classInfo(each).keys);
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

function privateBeanMethod(name: string): Error {
  const message = `The @Bean method ${name}() is #private, so the container cannot call it.`;
  return exceptionFor({ code: 'bad-definition', message, fix: 'drop the "#".' });
}
