import type { Dependency, InjectedArguments, Key } from '@beanery/core';
import { SourceSite, wrongArgument } from '@beanery/core/spi';
import { isClassSyntax } from '@beanery/support';
import type { Environment } from '../env/environment';
import type { BeanRegistration, BeanSupplier, ClassBinding, SingletonRegistration } from './code-registration';
import { DefinitionSource, type ReaderHost, type Source } from './sources';
import { runRegistrar } from './run-registrar';

/** Takes beans that are defined in code. A context is one, and a {@link registrar} is given one. */
export interface BeanRegistry {
  /** Adds sources. A registered class needs no decorator. */
  register(...sources: Source[]): void;
  /** Defines a bean that `supplier` makes, or without one, the class's constructor. */
  registerBean<T, const List extends readonly Dependency[] = []>(
    key: Key<T>,
    supplier?: BeanSupplier<NoInfer<T>, List>,
    options?: BeanRegistration<List>,
  ): void;
  /** Binds a token, a base class or a name to a class, which is injected like any bean. */
  registerBean<T, const List extends readonly Dependency[] = never>(
    key: Key<T>,
    options: ClassBinding<NoInfer<T>, List>,
  ): void;
  registerBean<const List extends readonly Dependency[] = never>(
    type: NoInfer<abstract new (...args: InjectedArguments<List>) => unknown>,
    options: BeanRegistration<List>,
  ): void;
  /** Adds a finished object under a class, a token or a name. The context neither initialises nor destroys it. */
  registerSingleton<T>(key: Key<T>, bean: NoInfer<T>, options?: SingletonRegistration): void;
}

/**
 * Makes a source that registers beans in code, once the configuration has been read. A library can so offer a function
 * such as `mailer({ host })`. A promise that `register` returns is awaited.
 */
export function registrar(register: (registry: BeanRegistry, environment: Environment) => unknown): DefinitionSource {
  if (typeof register !== 'function' || isClassSyntax(register)) {
    throw wrongArgument('registrar', register, 'a function, as in registrar((registry) => ...)');
  }
  const site = new SourceSite();
  const load = (host: ReaderHost): ReturnType<typeof runRegistrar> =>
    runRegistrar(host, (registry) => register(registry, host.environment), site);
  return new DefinitionSource((host) => host.defer(load));
}
