import type { Logger, Token } from '@beanery/core';
import { builtInToken, callHook, ordering } from '@beanery/core/spi';
import { runAsync, type Procedure } from '@beanery/support';
import { AnnotationConfigApplicationContext } from './annotation-config-application-context';
import { ApplicationArguments } from './application-arguments';
import { applicationFiles } from './application-files';
import { reportFailure } from './failure-report';
import { adaptLogger } from './logger-adapter';
import { splitArguments, type ContextArguments } from './options';
import { awaitingRunners } from './readiness';
import { isExiting } from './shutdown-hook';

/** A bean that {@link Application.run} calls once the context has started. It needs `@Implements(ApplicationRunner)`. */
export interface ApplicationRunner {
  /** A promise is awaited before the next runner is called. */
  run(args: ApplicationArguments): unknown;
}
/** The key of the {@link ApplicationRunner} beans. */
export const ApplicationRunner: Token<ApplicationRunner> = builtInToken('ApplicationRunner');

/** The entry point of a program. */
export class Application {
  private constructor() {}

  /**
   * Starts a context that reads the `application.*` files and the command line and closes on SIGINT and SIGTERM, and
   * then calls its runners. On failure it closes the context, logs a report and rejects.
   */
  static async run(...args: ContextArguments): Promise<AnnotationConfigApplicationContext> {
    let logger: Logger = console;
    let context: AnnotationConfigApplicationContext | undefined;
    try {
      const { sources, options } = splitArguments(args);
      logger = adaptLogger(options.logger ?? logger);
      const commandLine = new ApplicationArguments(options.args ?? process.argv.slice(2));
      context = new AnnotationConfigApplicationContext({ ...options, args: commandLine.getSourceArgs() });
      const { catalog } = context.getBeanFactory().container;
      catalog.addBuiltIn('applicationArguments', [ApplicationArguments], () => commandLine);
      context.register(applicationFiles(), ...sources);
      // The hook comes before the refresh, so that a signal during a slow start destroys what exists by then.
      context.registerShutdownHook();
      awaitingRunners.add(context);
      await context.refreshAsync();
      await runAsync(callRunners(context, commandLine));
      awaitingRunners.delete(context);
      return context;
    } catch (error) {
      // A start that a signal cut short has not failed, and a rejection would end the process before its beans close.
      if (isExiting()) return new Promise(() => {});
      await context?.close().catch((failure: unknown) => logger.error('Closing the context failed.', failure));
      throw reportFailure(error, logger);
    }
  }
}

function* callRunners(context: AnnotationConfigApplicationContext, commandLine: ApplicationArguments): Procedure<void> {
  const { container } = context.getBeanFactory();
  const nodes = container.catalog.ofType(ApplicationRunner);
  const runners: ApplicationRunner[] = [];
  for (const node of nodes) runners.push((yield* container.create(node, true)) as ApplicationRunner);
  for (const runner of ordering.sort(nodes, runners)) {
    // A runner may close the context, as may a signal.
    if (!context.isActive()) return;
    const { beanName } = nodes[runners.indexOf(runner)];
    yield* callHook(`'${beanName}'`, 'run', () => runner.run(commandLine), 'runner-failed');
  }
}
