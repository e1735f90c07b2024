import { Implements, type DefaultResourceLoader, type Environment } from '@beanery/context';
import type { ReaderHost } from '@beanery/context/spi';
import { PriorityOrdered, type BeanDefinition, type DefaultListableBeanFactory, type SourcePlace } from '@beanery/core';
import type { Registry } from '@beanery/core/spi';
import type { ClassSources } from '../classes/class-finder';
import { Modules } from '../classes/modules';
import { locatingFaults } from '../document/places';

export interface TargetOptions {
  readonly host: ReaderHost;
  readonly resourceLoader: DefaultResourceLoader;
  /** The code that asks for the files. */
  readonly caller: SourcePlace & { readonly file: string | undefined };
  /** `false` for a bare factory, which runs no post-processor. */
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
export class Target {
  readonly host: ReaderHost;
  readonly factory: DefaultListableBeanFactory;
  readonly registry: Registry;
  readonly environment: Environment;
  readonly classSources: ClassSources;
  /** Those that no context will run. */
  readonly configurers: Configurer[] = [];
  /** What waits until every file has been read. */
  readonly lastSteps: (() => void)[] = [];
  hasScanned = false;
  readonly #nextNumbers = new Map<string, number>();

  constructor(readonly options: TargetOptions) {
    const { factory, environment, classPath, classes, importModule } = (this.host = options.host);
    this.factory = factory;
    this.registry = factory.container.catalog.registry;
    this.environment = environment;
    this.classSources = {
      classes,
      modules: new Modules(classPath, options.caller.file, importModule),
      roots: () => classPath.roots,
      qualifiedNameOf: (type) => factory.container.aspects.qualifiedNameOf(type),
    };
  }

  /** A later definition replaces an earlier one, unless the context forbids that in so many words. */
  register(name: string, definition: BeanDefinition): void {
    this.registry.register(name, definition, this.registry.allowOverriding !== false);
  }

  registerAlias(name: string, alias: string): void {
    this.registry.registerAlias(name, alias, this.registry.allowOverriding !== false);
  }

  /** `stem#0`, or the next number that is free. */
  numberedName(stem: string): string {
    let number = this.#nextNumbers.get(stem) ?? 0;
    while (this.registry.isNameInUse(`${stem}#${number}`)) number++;
    this.#nextNumbers.set(stem, number + 1);
    return `${stem}#${number}`;
  }

  /** Adds an object that carries out an element. It is no definition, and it goes with the factory at a reload. */
  addMachinery(kind: string, object: object, place: SourcePlace): void {
    const { catalog } = this.factory.container;
    const name = this.numberedName(`<${kind}>`);
    catalog.addObject(name, object);
    (catalog.objects.get(name) as BeanDefinition).source = place;
  }

  addConfigurer(kind: string, place: SourcePlace, order: number, edit: Edit): void {
    const configurer = new Configurer(() => locatingFaults(place, edit), order);
    if (this.options.runsProcessors) this.addMachinery(kind, configurer, place);
    else this.configurers.push(configurer);
  }

  /** Runs `action` once the configurers have added their files, for a name that the container takes literally. */
  whenResolved(place: SourcePlace, action: (resolve: (text: string) => string) => unknown): void {
    const edit = (): void => void locatingFaults(place, () => action((text) => this.resolve(text)));
    if (this.options.runsProcessors) this.addMachinery('placeholders', new Editor(edit), place);
    else this.lastSteps.push(edit);
  }

  /** Replaces placeholders with what the environment holds now. */
  resolve(text: string): string {
    return text.includes('${') ? this.environment.resolveRequiredPlaceholders(text) : text;
  }
}
