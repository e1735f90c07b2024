import type { Resource, ResourceLoader } from '@beanery/context';
import type { BeanDefinition, BeanDefinitionSettings } from '@beanery/core';
import type { Procedure } from '@beanery/support';
import { ClassFinder, splitConstant } from '../classes/class-finder';
import { checkChild, checkTag } from '../document/check';
import type { Element, XmlAttribute } from '../document/element';
import { readAopConfig, readAutoProxy } from '../namespaces/aop';
import { scanComponents } from '../namespaces/component-scan';
import { readConfigurer } from '../namespaces/configurers';
import { decorateWithHandler, parseWithHandler } from '../namespaces/handlers';
import { readUtilElement } from '../namespaces/util';
import { readAlias } from '../read/alias';
import { readBean } from '../read/bean';
import { readDefaults, settingsOf, type Defaults } from '../read/defaults';
import type { BeansSection } from '../read/section';
import type { DefinitionTarget } from '../read/target';
import { JAVA_CLASS } from '../spring/java-types';
import { hintAtIgnored, hintAtIgnoredAttributes } from './ignored';

/** What a file's reader needs of the loading as a whole. */
export interface LoadContext {
  readonly target: DefinitionTarget;
  readonly problemCount: number;
  /** Notes a problem, so that reading can go on. `element` locates one that has no place of its own. */
  report(error: unknown, element: Element): void;
  importFrom(importer: Resource, location: string, element: Element): Procedure<void>;
}

const CLASS_ATTRIBUTES = ['class', 'type', 'key-type', 'value-type', 'name-generator'];

/** Reads one `<beans>` element. A problem costs only the declaration that has it. */
export class BeansReader implements BeansSection {
  readonly target: DefinitionTarget;
  readonly file: string | undefined;
  readonly resources: ResourceLoader;
  readonly classes: ClassFinder;
  readonly defaults: Defaults;
  readonly settings: BeanDefinitionSettings;
  /** A name is unique within one `<beans>`; another one may override it. */
  readonly #declared = new Map<string, Element>();

  constructor(
    private readonly loading: LoadContext,
    private readonly resource: Resource,
    private readonly beans: Element,
    outer?: BeansSection,
  ) {
    const { resourceLoader } = (this.target = loading.target).options;
    const file = (this.file = resource.getFile());
    this.resources = {
      getResource: (location) => resourceLoader.getResource(location, file),
      getResources: (pattern) => resourceLoader.getResources(pattern, file),
    };
    this.classes = outer?.classes ?? new ClassFinder(this.target.classSources, file);
    this.defaults = readDefaults(beans, outer?.defaults ?? {});
    this.settings = settingsOf(this.defaults);
  }

  /** The elements of an inactive profile are checked against the grammar and no more: their classes need not exist. */
  *read(isOuterActive = true): Procedure<void> {
    const { beans, loading } = this;
    const report = (error: Error): void => loading.report(error, beans);
    checkTag(beans, report);
    const isActive = this.#matchesProfiles() && isOuterActive;
    if (isActive) hintAtIgnoredAttributes(beans, this.target);
    for (const element of beans.children) {
      const { problemCount } = loading;
      checkChild(beans, element, report);
      if (loading.problemCount > problemCount) continue;
      try {
        if (element.kind === 'beans') yield* new BeansReader(loading, this.resource, element, this).read(isActive);
        else if (isActive) {
          if (this.target.host.canWait) yield* this.#preloadClasses(element);
          const rest = this.#declare(element);
          hintAtIgnored(element, this.target);
          if (rest !== undefined) yield* rest;
        }
      } catch (error) {
        loading.report(error, element);
      }
    }
  }

  readDefinition(element: Element): BeanDefinition | undefined {
    if (element.kind === 'bean') return readBean(element, this);
    const definition = element.kind === undefined ? parseWithHandler(element, this) : readUtilElement(element, this);
    if (definition === undefined) return undefined;
    definition.source ??= element.place();
    definition.reflector ??= this.classes;
    definition.lazyInit ??= this.defaults.lazyInit;
    return definition;
  }

  decorate(definition: BeanDefinition, bean: Element, node: Element | XmlAttribute): void {
    decorateWithHandler(definition, bean, node, this);
  }

  #matchesProfiles(): boolean {
    const { beans } = this;
    const written = beans.word('profile');
    if (written === undefined) return true;
    const alternatives = /[&|(]/.test(written) ? [written] : beans.words('profile');
    try {
      return this.target.environment.acceptsProfiles(...alternatives);
    } catch (error) {
      this.loading.report(error, beans);
      return false;
    }
  }

  /** Returns what is left to do, for the two elements that read other files. */
  #declare(element: Element): Procedure<void> | void {
    switch (element.kind) {
      case 'description':
      case 'context:annotation-config':
        return;
      case 'import':
        return this.loading.importFrom(this.resource, element.required('resource'), element);
      case 'alias':
        return readAlias(element, this.target);
      case 'context:component-scan':
        return scanComponents(element, this);
      case 'context:property-placeholder':
      case 'context:property-override':
        return readConfigurer(element, this);
      case 'aop:config':
        return readAopConfig(element, this);
      case 'aop:aspectj-autoproxy':
        return readAutoProxy(element, this);
      default:
        return this.#declareBean(element);
    }
  }

  #declareBean(element: Element): void {
    const { target } = this;
    const definition = this.readDefinition(element);
    if (definition === undefined) return;
    const aliases = element.kind === 'bean' ? element.words('name') : [];
    const given = element.word('id') ?? aliases[0] ?? impliedNameOf(element);
    const name = given ?? target.numberedName(stemOf(element));
    this.#claim(name, element);
    for (const alias of aliases) this.#claim(alias, element);

    const { candidates } = this.defaults;
    if (candidates !== undefined) definition.autowireCandidate ??= candidates.test(name);
    target.register(name, definition);
    for (const alias of aliases) target.registerAlias(name, alias);
    // As in Spring, the first bean without a name answers to that of its class.
    const className = given === undefined ? element.word('class') : undefined;
    if (className !== undefined && !target.registry.isNameInUse(className)) target.registerAlias(name, className);
  }

  #claim(name: string, element: Element): void {
    const holder = this.#declared.get(name);
    if (holder === undefined) this.#declared.set(name, element);
    else if (holder !== element) {
      const message = `The name '${name}' is given twice in one <beans>: here and at ${holder.location}.`;
      throw element.error(message, 'rename one of the two.', undefined, 'duplicate-name');
    }
  }

  *#preloadClasses(element: Element): Procedure<void> {
    for (const name of classNamesIn(element)) {
      if (name !== undefined) yield* this.classes.preload(this.#resolveIfKnown(name).replace(/(\[\])+$/, ''));
    }
    for (const child of element.children) yield* this.#preloadClasses(child);
  }

  #resolveIfKnown(name: string): string {
    return name.includes('${') ? this.target.environment.resolvePlaceholders(name) : name;
  }
}

function classNamesIn(element: Element): (string | undefined)[] {
  const { kind = '' } = element;
  if (kind === 'value' && element.word('type') === JAVA_CLASS) return [element.text.trim()];
  if (kind === 'util:constant') return [splitConstant(element.word('static-field') ?? '').owner];
  if (kind.endsWith('-filter'))
    return /^(regex|aspectj)$/.test(element.word('type') ?? '') ? [] : [element.word('expression')];
  return kind === 'qualifier' ? [] : CLASS_ATTRIBUTES.map((attribute) => element.word(attribute));
}

function impliedNameOf(element: Element): string | undefined {
  if (element.kind === 'util:constant') return element.word('static-field');
  return element.kind === 'util:property-path' ? element.word('path') : undefined;
}

/** Gives the name that Spring generates for a bean that has none, without its number. */
function stemOf(element: Element): string {
  if (element.kind !== 'bean') return element.kind ?? element.name;
  const [parent, factory] = [element.word('parent'), element.word('factory-bean')];
  const stem = element.word('class') ?? (parent && `${parent}$child`) ?? (factory && `${factory}$created`);
  if (stem !== undefined) return stem;
  throw element.error('A bean has neither a name nor a class.', 'give it a class, a parent or a factory-bean.');
}
