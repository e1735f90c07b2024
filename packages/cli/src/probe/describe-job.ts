import { runInThisContext } from 'node:vm';
import {
  Application,
  type ApplicationContext,
  type GenericApplicationContext,
  type Source as BeanSource,
} from '@beanery/context';
import { classesOf, createModuleLoader, DefinitionSource, divertRefreshes } from '@beanery/context/spi';
import type { Problem } from '@beanery/core';
import { classInfo, exceptionFor, findRecord, findUse, markers } from '@beanery/core/spi';
import { runAsync, waitFor, type Procedure } from '@beanery/support';
import { answer, fail } from './answer';
import type { DescribeRequest, Source } from './protocol';
import { replaceModule } from './replace-module';
import { startingFile } from './starting-file';

/** How long a module that exports nothing may take to start a context. */
const PATIENCE_MS = 10_000;

/**
 * Calls `Application.run` as an entry file would, and validates the context instead of letting it start. If a module of
 * the application starts a context of its own, that one is taken, since it has the real sources and options.
 */
export class DescribeJob {
  #current: ApplicationContext | undefined;
  #startedBy: string | undefined;

  constructor(private readonly request: DescribeRequest) {}

  async run(): Promise<void> {
    const { source, types } = this.request;
    divertRefreshes((context, canWait) => this.#examine(context as GenericApplicationContext, canWait));
    if (types !== undefined) await load(types.module, source.caller);
    if (types?.replaces !== undefined) replaceModule(types.replaces, types.module);
    const sources = source.isModule ? await exportedSources(source) : [source.path];
    if (this.#current !== undefined) return;
    if (sources.length > 0) await calledFrom(source.caller, () => Application.run(sources));
    else this.#awaitStart();
  }

  #awaitStart(): void {
    const giveUp = (): void => {
      if (this.#current !== undefined) return;
      answer({ usageError: `${this.request.source.given} exports no configuration class and starts no context.` });
    };
    process.once('beforeExit', giveUp);
    setTimeout(giveUp, PATIENCE_MS).unref();
  }

  *#examine(context: GenericApplicationContext, canWait: boolean): Procedure<never> {
    const { source, profiles } = this.request;
    if (this.#startedBy !== undefined) throw secondContext();
    const file = startingFile();
    // A scan passes over the file that started the process.
    if (file !== source.caller) process.argv[1] = this.#startedBy = file ?? source.path;
    this.#current = context;
    try {
      context.getBeanFactory().container.reporter.logger = { warn: () => {}, error: () => {} };
      if (profiles.length > 0) context.getEnvironment().setActiveProfiles(...profiles);
      const problems = canWait ? yield* waitFor(context.validateAsync(), 'Validating') : context.validate();
      if (this.#current === context) this.#report(context, problems);
    } catch (error) {
      if (this.#current === context) fail(error);
    }
    return yield* waitFor(new Promise<never>(() => {}), 'The context that took over');
  }

  #report(context: GenericApplicationContext, problems: readonly Problem[]): never {
    const description = context.describe();
    // A strict context counts its warnings as problems.
    const isStrict = problems.length > description.problems.length;
    const strictly = isStrict ? { problems: [...description.problems, ...description.warnings], warnings: [] } : {};
    return answer({ description: { ...description, ...strictly }, startedBy: this.#startedBy });
  }
}

function load(file: string, caller: string): Promise<unknown> {
  const loader = createModuleLoader(caller, { canWait: true });
  return runAsync(loader.load(file)).catch((error: unknown) => {
    throw exceptionFor(loader.explain(file, error));
  });
}

/** Gives the components that a module exports, or else its decorated classes, and any source that it exports. */
async function exportedSources({ path, caller }: Source): Promise<BeanSource[]> {
  const namespace = await load(path, caller);
  const classes = classesOf(namespace as object);
  const components = classes.filter((type) => findUse(classInfo(type).annotations, markers.component));
  const values = new Set([namespace, ...Object.values(namespace ?? {})]);
  return [
    ...(components.length > 0 ? components : classes.filter((type) => findRecord(type)?.annotations.length)),
    ...[...values].filter((value) => value instanceof DefinitionSource),
  ];
}

/** A context takes its class path, and the way to load modules, from the file that calls it. */
function calledFrom<T>(file: string, action: () => T): T {
  return (runInThisContext('(action) => action()', { filename: file }) as (action: () => T) => T)(action);
}

function secondContext(): Error {
  return exceptionFor({
    code: 'wrong-state',
    message: 'A second context is started while the first is being read.',
    fix: 'move the module that starts it out of the scanned path.',
  });
}
