import type { BeanDefinition, BeanPostProcessor, Class, ClassAnnotator, StandardSchema } from '@beanery/core';
import {
  annotate,
  builtInAnnotation,
  classInfo,
  exceptionFor,
  findRecord,
  findUse,
  markers,
  SourceSite,
  typeInfo,
  type BeanInfo,
  type CheckResult,
} from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import type { ResourceLoader } from '../io/resource-loader';
import { bindBean, checkBindings, type BindingServices, type Declaration } from './binding/bind-bean';
import type { Environment } from './environment';

const CONFIGURATION_PROPERTIES = builtInAnnotation<Declaration>('ConfigurationProperties', true);

/**
 * Makes the class a bean whose fields come from the keys under `prefix`. A field's initial value is its default and
 * gives its type, unless it has `@Typed`. `schema` validates the result, and its output is what the bean holds.
 */
export function ConfigurationProperties(prefix: string, schema?: StandardSchema): ClassAnnotator {
  if (typeof prefix !== 'string' || (schema !== undefined && typeInfo(schema).kind !== 'schema')) {
    throw exceptionFor({
      code: 'misplaced-decorator',
      message: '@ConfigurationProperties takes a prefix and, optionally, a Standard Schema.',
      location: new SourceSite().location,
      fix: "write @ConfigurationProperties('db').",
    });
  }
  const declare = annotate(['class'], {
    type: CONFIGURATION_PROPERTIES,
    attributes: { prefix: prefix.replace(/\.$/, ''), schema },
  });
  return (type, context) => {
    declare(type, context);
    // Last, so that the name and options of a @Component beside it count.
    findRecord(type)!.annotations.push({ type: markers.component, attributes: {} });
  };
}

/** Binds the beans of `@ConfigurationProperties` classes, after their injection and before their init methods. */
export class ConfigurationPropertiesBinder implements BeanPostProcessor {
  readonly #services: BindingServices;

  constructor(environment: Environment, resourceLoader: ResourceLoader) {
    this.#services = { environment, resourceLoader };
  }

  appliesTo({ beanClass, targetType, factoryMethodName, instanceSupplier }: BeanDefinition): boolean {
    const isProduct = factoryMethodName !== undefined || instanceSupplier !== undefined;
    const type = targetType ?? (factoryMethodName === undefined ? beanClass : undefined);
    return type === undefined ? isProduct : declarationOf(type) !== undefined;
  }

  postProcessBeforeInitialization(bean: unknown, beanName: string): undefined {
    const type = classOf(bean);
    const declaration = type && declarationOf(type);
    if (declaration === undefined) return;
    const problems = bindBean(bean as object, declaration, this.#services);
    if (problems.length > 0) throw exceptionFor(problems.map((problem) => ({ ...problem, bean: beanName })));
  }

  check(beans: readonly BeanInfo[]): CheckResult {
    const declared: [BeanInfo, Declaration][] = [];
    for (const bean of beans) {
      const declaration = bean.type && declarationOf(bean.type);
      if (declaration !== undefined) declared.push([bean, declaration]);
    }
    return declared.length === 0 ? {} : checkBindings(declared, this.#services);
  }
}

function declarationOf(type: Class): Declaration | undefined {
  return findUse(classInfo(type).annotations, CONFIGURATION_PROPERTIES)?.attributes;
}
