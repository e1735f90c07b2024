import { Implements, type DefaultResourceLoader, type Environment } from '@beanery/context';
import { classPathModulesOf, type ReaderHost } from '@beanery/context/spi';
import { PriorityOrdered, type BeanDefinition, type DefaultListableBeanFactory, type SourcePlace } from '@beanery/core';
import type { Registry } from '@beanery/core/spi';
import type { ClassSources } from '../classes/class-finder';
import { locatingErrors } from '../document/places';

export interface DefinitionTargetOptions {
  readonly host: ReaderHost;
  readonly resourceLoader: DefaultResourceLoader;
  /** The code that asks for the files. */
  readonly caller: SourcePlace & { readonly file: string | undefined };
  /** It is false for a bare factory, which runs no post-processor. */
  readonly runsProcessors: boolean;
}

type Edit = () => void | Promise<void>;

class Editor {
  constructor(readonly edit: Edit) {}

  postProcessBeanFactory(): void | Promise<void> {
    return this.edit();
  }
}

/** As in Spring, a configurer is at work before the application's own post-processors are created. */
class Configurer extends Editor {
  constructor(
    edit: Edit,
    readonly order: number,
  ) {
    super(edit);
  }

  getOrder(): number {
    return this.order;
  }
}
Implements(PriorityOrdered)(Configurer);

/** The factory that files are read into, with what its context lends. */
export class DefinitionTarget {
  readonly host: ReaderHost;
  readonly factory: DefaultListableBeanFactory;
  readonly registry: Registry;
  readonly environment: Environment;
  readonly classSources: ClassSources;
  /** The configurers of a bare factory, which the loader has to run itself. */
  readonly configurers: Configurer[] = [];
  /** These run when every file has been read. */
  readonly lastSteps: (() => void)[] = [];
  hasScanned = false;
  readonly #nextNumbers = new Map<string, number>();

  constructor(readonly options: DefinitionTargetOptions) {
    const { factory, environment, classPath, classes } = (this.host = options.host);
    this.factory = factory;
    this.registry = factory.container.catalog.registry;
    this.environment = environment;
    this.classSources = {
      classes,
      modules: classPathModulesOf(classPath, options.caller.file, options.host),
      roots: () => classPath.roots,
      qualifiedNameOf: (type) => factory.container.aspects.qualifiedNameOf(type),
    };
  }

  /** A later definition replaces an earlier one, unless the context forbids that explicitly. */
  register(name: string, definition: BeanDefinition): void {
    this.registry.register(name, definition, this.registry.allowOverriding !== false);
  }

  registerAlias(name: string, alias: string): void {
    this.registry.registerAlias(name, alias, this.registry.allowOverriding !== false);
  }

  /** Gives `stem#0`, or the next number that is free. */
  numberedName(stem: string): string {
    let number = this.#nextNumbers.get(stem) ?? 0;
    while (this.registry.isNameInUse(`${stem}#${number}`)) number++;
    this.#nextNumbers.set(stem, number + 1);
    return `${stem}#${number}`;
  }

  /** Adds an object that carries out an element. It is no definition, and a reload discards it with the factory. */
  addMachinery(kind: string, object: object, place: SourcePlace): void {
    const { catalog } = this.factory.container;
    const name = this.numberedName(`<${kind}>`);
    catalog.addObject(name, object);
    (catalog.objects.get(name) as BeanDefinition).source = place;
  }

  addConfigurer(kind: string, place: SourcePlace, order: number, edit: Edit): void {
    const configurer = new Configurer(() => locatingErrors(place, edit), order);
    if (this.options.runsProcessors) this.addMachinery(kind, configurer, place);
    else this.configurers.push(configurer);
  }

  /** Runs `action` once the configurers have added their files, for a name that the container takes literally. */
  whenResolved(place: SourcePlace, action: (resolve: (text: string) => string) => unknown): void {
    const edit = (): void => void locatingErrors(place, () => action((text) => this.resolve(text)));
    if (this.options.runsProcessors) this.addMachinery('placeholders', new Editor(edit), place);
    else this.lastSteps.push(edit);
  }

  /** Notes that something in a file has no effect. `subject` starts the message. */
  hintIgnored(place: SourcePlace, subject: string, fix: string): void {
    const { location } = place;
    const message = `${subject} at ${location} has no effect.`;
    this.factory.container.reporter.hint({ code: 'ignored-xml', message, location, fix });
  }

  /** Replaces placeholders with what the environment holds now. */
  resolve(text: string): string {
    return text.includes('${') ? this.environment.resolveRequiredPlaceholders(text) : text;
  }
}
