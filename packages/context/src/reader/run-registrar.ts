// @lazy-part registrars
import type { Key, SourcePlace } from '@beanery/core';
import { BeansException } from '@beanery/core';
import { exceptionFor, SourceSite } from '@beanery/core/spi';
import { messageOf, settle, type Procedure } from '@beanery/support';
import { registerInCode, registerObject, type BeanRegistration, type SingletonRegistration } from './code-registration';
import { flattenSources, type ReaderHost, type Source } from './sources';

interface UntypedRegistry {
  register(...sources: Source[]): void;
  registerBean(key: Key, supplierOrOptions?: object, options?: BeanRegistration): void;
  registerSingleton(key: Key, bean: unknown, options?: SingletonRegistration): void;
}

/** Calls a registrar's function with a registry that works until that function has ended. */
export function* runRegistrar(
  host: ReaderHost,
  register: (registry: UntypedRegistry) => unknown,
  site: SourcePlace,
): Procedure<void> {
  const added: Procedure<void>[] = [];
  let hasEnded = false;
  const whileRunning =
    <Args extends unknown[]>(action: (...args: Args) => void) =>
    (...args: Args): void => {
      if (hasEnded) throw tooLate();
      action(...args);
    };
  const registry: UntypedRegistry = {
    register: whileRunning((...sources) => added.push(host.include(flattenSources(sources), new SourceSite()))),
    registerBean: whileRunning((key, made, options) => registerInCode(host.registrar, key, made, options, true)),
    registerSingleton: whileRunning((key, bean, options) => registerObject(host.factory.container, key, bean, options)),
  };
  try {
    yield* settle(register(registry), `The registrar at ${site.location}`);
  } catch (cause) {
    if (cause instanceof BeansException) throw cause;
    throw exceptionFor({
      code: 'registrar-failed',
      message: `A registrar threw "${messageOf(cause)}".`,
      location: site.location,
      fix: 'see the cause of this error.',
      cause,
    });
  } finally {
    hasEnded = true;
  }
  for (const sources of added) yield* sources;
}

function tooLate(): Error {
  return exceptionFor({
    code: 'wrong-state',
    message: 'A registry is used after its registrar has ended.',
    location: new SourceSite().location,
    fix: 'make the registrar async, and await whatever it needs before it registers.',
  });
}
