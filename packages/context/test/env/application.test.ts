import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Application,
  ApplicationArguments,
  ApplicationContext,
  ApplicationRunner,
  Component,
  ContextRefreshedEvent,
  EventListener,
  Implements,
  Lazy,
  Order,
  PostConstruct,
  PreDestroy,
  Value,
  type Class,
  type ContextOptions,
} from 'beanery';
import { compiledCommonJs, project } from '../scan/programs';
import { folderWith } from './support';

let log: string[];
beforeEach(() => (log = []));

function run(classes: Class[], options: ContextOptions = {}, files: Record<string, string> = {}) {
  const logger = { warn: () => {}, error: (message: string) => void log.push(message) };
  return Application.run(classes, { args: [], env: {}, classPath: folderWith(files), logger, ...options });
}

@Component()
class Pool {
  @PreDestroy()
  close(): void {
    log.push('closed');
  }
}

describe('files', () => {
  test('flags beat variables, those the profile file, and that the plain files', async () => {
    await using context = await run(
      [Pool],
      { args: ['--a=flag'], env: { A: 'variable', B: 'variable' } },
      {
        'application.yml': 'beanery.profiles.active: prod\na: yml\nb: yml\nc: yml\nd: yml\ne: yml',
        'application.properties': 'c=properties\nd=properties',
        'application-prod.json': '{"b": "prod", "c": "prod"}',
      },
    );

    expect(context.getEnvironment().resolvePlaceholders('${a} ${b} ${c} ${d} ${e}')).toBe(
      'flag variable prod properties yml',
    );
  });

  test('beanery.config.location adds stronger files, which must exist', async () => {
    const folder = folderWith({ 'site.yml': 'a: site' });
    const at = (name: string) => ({ env: { BEANERY_CONFIG_LOCATION: join(folder, name) } });
    await using context = await run([Pool], at('site.yml'), { 'application.yml': 'a: plain\nb: plain' });

    expect(context.getEnvironment().resolvePlaceholders('${a} ${b}')).toBe('site plain');
    await expect(run([Pool], at('none.yml'))).rejects.toThrow('none.yml does not exist');
  });
});

describe('runners', () => {
  test('are awaited in order, a lazy one too, and get the arguments that beans may inject', async () => {
    @Component()
    @Implements(ApplicationRunner)
    class Second implements ApplicationRunner {
      constructor(readonly injected: ApplicationArguments) {}

      run(args: ApplicationArguments): void {
        log.push(`second ${args === this.injected}`);
      }
    }
    @Component()
    @Lazy()
    @Order(1)
    @Implements(ApplicationRunner)
    class First implements ApplicationRunner {
      async run(): Promise<void> {
        await sleep(1);
        log.push('first');
      }
    }

    await using context = await run([Second, First], { args: ['in', '--tag=a', '--tag=b', '--dry', '--', '--x'] });

    const args = context.getBean(ApplicationArguments);
    expect(log).toEqual(['first', 'second true']);
    expect([args.getOptionNames(), args.getNonOptionArgs()]).toEqual([
      ['tag', 'dry'],
      ['in', '--x'],
    ]);
    expect(['tag', 'dry', 'x'].map((name) => args.getOptionValues(name))).toEqual([['a', 'b'], [], undefined]);
    expect(['dry', 'x'].map((name) => args.containsOption(name))).toEqual([true, false]);
  });

  test('one that fails closes the context, and is the cause', async () => {
    const cause = new Error('no input');
    @Component()
    @Implements(ApplicationRunner)
    class Importer implements ApplicationRunner {
      run = () => Promise.reject(cause);
    }

    await expect(run([Pool, Importer])).rejects.toMatchObject({
      name: 'ApplicationContextException',
      cause,
      problems: [{ code: 'runner-failed' }],
    });
    expect(log).toEqual(['closed', expect.stringContaining(`run() of 'importer' threw "no input"`)]);
  });

  test('one that closes the context is the last', async () => {
    @Implements(ApplicationRunner)
    class Job implements ApplicationRunner {
      constructor(readonly context: ApplicationContext) {}

      run = () => this.context.close();
    }
    @Implements(ApplicationRunner)
    class Late implements ApplicationRunner {
      run = () => log.push('late');
    }

    await run([Pool, Job, Late]);

    expect(log).toEqual(['closed']);
  });
});

describe('the failure report', () => {
  test('has every problem, and no signal listener is left behind', async () => {
    @Component()
    class Server {
      @Value('${port}') port!: number;
      @Value('${host}') host!: string;
    }
    const listeners = process.listenerCount('SIGTERM');

    await expect(run([Server], { args: ['--port=abc'] })).rejects.toThrow('2 problems');
    expect(log).toEqual([expect.stringMatching(/argument --port.*No value is set for host/s)]);
    expect(process.listenerCount('SIGTERM')).toBe(listeners);
  });

  test('follows causes, even in a circle, and masks their credentials', async () => {
    @Component()
    class Database {
      @PostConstruct()
      connect(): void {
        const refused = new Error('refused by postgres://app:hunter2@db/shop');
        throw (refused.cause = new AggregateError([refused], 'no server answers'));
      }
    }

    await expect(run([Database])).rejects.toThrow('no server answers');
    expect(log[0].match(/^Caused by .*/gm)).toEqual([
      'Caused by AggregateError: no server answers',
      'Caused by Error: refused by postgres://******@db/shop',
    ]);
  });

  test('covers a listener that throws', async () => {
    @Component()
    class Warmer {
      @EventListener(ContextRefreshedEvent)
      warm(): void {
        throw new Error('cold');
      }
    }

    await expect(run([Pool, Warmer])).rejects.toThrow('cold');
    expect(log).toEqual(['closed', expect.stringContaining('Caused by Error: cold')]);
  });
});

describe('as a program', () => {
  const folder = project(compiledCommonJs, {
    'resources/application.yml': 'a: shipped\nb: shipped\nc: shipped\nmode: print',
    'application.yml': 'b: here\nc: here',
    'config/application.properties': 'c=config',
    'src/main.ts': `import { Application } from 'beanery';\nvoid Application.run('.');`,
    'src/beans.ts': `
      import { setTimeout as sleep } from 'node:timers/promises';
      import { ApplicationRunner, Component, Implements, PostConstruct, PreDestroy, Value } from 'beanery';

      @Component() export class Pool {
        @PreDestroy() async close() { await sleep(20); console.log('closed'); }
      }
      @Component() @Implements(ApplicationRunner) export class Job {
        @Value('\${mode}') mode!: string;
        @Value('\${a} \${b} \${c}') text!: string;
        constructor(readonly pool: Pool) {}

        @PostConstruct() async open() {
          if (this.mode === 'fail') throw new Error('the disk is full');
          if (this.mode === 'stop-starting') await this.stop();
        }
        async run() {
          if (this.mode === 'stop-running') await this.stop();
          else console.log(this.text);
        }
        stop() {
          const timer = setInterval(() => {}, 1000);
          process.kill(process.pid, 'SIGTERM');
          return new Promise((resolve) => process.once('SIGTERM', resolve)).finally(() => clearInterval(timer));
        }
      }`,
  });
  const launch = (...args: string[]) =>
    spawnSync(process.execPath, ['--enable-source-maps', 'dist/main.js', ...args], { cwd: folder, encoding: 'utf8' });

  test('it reads its command line, and the files where it runs beat those that it ships with', () => {
    expect(launch()).toMatchObject({ status: 0, stdout: 'shipped here config\n', stderr: '' });
    expect(launch('--a=flag').stdout).toBe('flag here config\n');
  });

  test("a failure is printed once, with the application's frames alone, and exits with 1", () => {
    const { status, stdout, stderr } = launch('--mode=fail');

    expect({ status, stdout }).toEqual({ status: 1, stdout: 'closed\n' });
    expect(stderr.match(/\[creation-failed\]|Error: the disk is full/g)).toHaveLength(2);
    expect(stderr.match(/^ +at .*:\d+:\d+.*/gm)).toEqual([expect.stringContaining('at Job.open')]);
  });

  test.each(['stop-starting', 'stop-running'])('SIGTERM destroys the beans and is no failure (%s)', (mode) => {
    expect(launch(`--mode=${mode}`)).toMatchObject({ status: 143, stdout: 'closed\n', stderr: '' });
  });
});
