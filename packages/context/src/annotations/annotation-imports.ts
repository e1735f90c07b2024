// @lazy-part annotations
import type { AnnotationType, BeanDefinition, BeanPostProcessor, Class } from '@beanery/core';
import { behaviourOf, exceptionFor, firstCopyOf, origins, type Container } from '@beanery/core/spi';
import { classOf, isClass } from '@beanery/support';
import { annotationsWithBehaviourOn } from './annotated-beans';

export function createAnnotationImports(container: Container): AnnotationImports {
  return new AnnotationImports(container);
}

/** Finds the classes that the annotations on a context's beans import. */
export class AnnotationImports {
  readonly #searched = new Set<Class>();
  readonly #annotations = new Set<AnnotationType>();
  readonly #imported = new Set<Class>();

  constructor(private readonly container: Container) {
    const guard: BeanPostProcessor = {
      appliesTo: isMadeByFactory,
      postProcessBeforeInitialization: (bean, beanName) => this.#assertWasDeclared(classOf(bean), beanName),
    };
    container.extensions.addAnnotationProcessor(guard, 'The search for annotations');
  }

  /** The classes to register for the beans that were defined since the last call. */
  next(): Class[] {
    const { catalog } = this.container;
    const added = catalog.nodes.flatMap(({ type }) => (type === undefined ? [] : this.#newImportsOf(type)));
    for (const type of this.#imported) {
      for (const { declared } of catalog.ofType(type)) declared.isLibraryBean = true;
    }
    // The application may have defined the bean itself, as a scan of the aspect's own folder does.
    return added.filter((type) => catalog.ofType(type).length === 0);
  }

  /** Whether the bean that was registered last has an annotation with `imports` or a `check`. */
  concernsLatestBean(): boolean {
    const type = this.container.catalog.nodes.at(-1)?.type;
    return type !== undefined && annotationsWithBehaviourOn(type).length > 0;
  }

  #newImportsOf(type: Class): Class[] {
    if (!addIfNew(this.#searched, type)) return [];
    return annotationsWithBehaviourOn(type)
      .filter((annotation) => addIfNew(this.#annotations, annotation))
      .flatMap(importsOf)
      .filter((imported) => addIfNew(this.#imported, firstCopyOf(imported)));
  }

  /** A factory may make a class that no definition names, when it is too late to import what its annotations need. */
  #assertWasDeclared(type: Class | undefined, beanName: string): void {
    if (type === undefined || this.#searched.has(type)) return;
    const missed = annotationsWithBehaviourOn(type).find(
      (annotation) => !this.#annotations.has(annotation) && importsOf(annotation).length > 0,
    );
    if (missed === undefined) return void this.#searched.add(type);
    const name = origins.simpleNameOf(type);
    throw exceptionFor({
      code: 'undeclared-type',
      message: `'${beanName}' turned out to be of the class ${name}, too late for its @${missed.annotationName} to work.`,
      bean: beanName,
      fix: `declare the class, as in @Bean(${name}) or registerBean(${name}, supplier).`,
    });
  }
}

function importsOf(annotation: AnnotationType): readonly Class[] {
  const imports = behaviourOf(annotation)?.imports?.() ?? [];
  if (Array.isArray(imports) && imports.every(isClass)) return imports;
  throw exceptionFor({
    code: 'bad-option',
    message: `The imports of @${annotation.annotationName} are not a list of classes.`,
    fix: 'return the classes themselves, as in imports: () => [AuditAspect].',
  });
}

function isMadeByFactory({ factoryMethodName, instanceSupplier }: BeanDefinition): boolean {
  return factoryMethodName !== undefined || instanceSupplier !== undefined;
}

function addIfNew<T>(set: Set<T>, item: T): boolean {
  return set.size < set.add(item).size;
}
