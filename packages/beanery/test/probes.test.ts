import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  AnnotationConfigApplicationContext,
  Autowired,
  Component,
  EventListener,
  RequestScope,
  ScopeNotActiveException,
  scopedValue,
  token,
  type Logger,
} from 'beanery';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { inspect } from 'node:util';
import pino from 'pino';
import winston from 'winston';
import { until } from '../../../test/support';

const Roles = token<readonly string[]>('Roles');
class Tags extends Array<string> {}

@Component()
@RequestScope()
class User {
  banned = true;
  toJSON() {
    return 'a user';
  }
}

@Component()
class Holder {
  @Autowired() user!: User;
  @Autowired(Roles) roles!: readonly string[];
  @Autowired(Tags) tags!: Tags;
}

const context = new AnnotationConfigApplicationContext(Holder, User, scopedValue(Roles), scopedValue(Tags));
const { user, roles, tags } = context.getBean(Holder);

describe.each([
  ['User', () => user as object],
  ['Roles', () => roles],
])('outside its scope, the stand-in for %s', (name, standInOf) => {
  const standIn = standInOf();

  test('can be a provider of NestJS', async () => {
    @Module({
      providers: [
        { provide: 'value', useValue: standIn },
        { provide: 'made', useFactory: () => standIn },
      ],
    })
    class Application {}

    const application = await NestFactory.createApplicationContext(Application, { logger: false, abortOnError: false });

    expect(application.get('made')).toBe(standIn);
    await application.close();
  });

  test("can be given to jest's matchers", () => {
    const called = jest.fn();
    called(standIn);

    expect(standIn).toBeDefined();
    expect(standIn).toEqual(standIn);
    expect(standIn).not.toEqual(null);
    expect({ standIn }).toStrictEqual({ standIn });
    expect({ standIn, other: 1 }).toMatchObject({ other: 1 });
    expect([standIn]).toContainEqual(standIn);
    expect(called).toHaveBeenCalledWith(standIn);
    expect(called).toHaveBeenCalledWith(expect.anything());
  });

  test('can be logged and inspected', () => {
    let line = '';
    pino({}, { write: (text) => (line = text) }).info({ standIn, order: 7 }, 'placed');

    expect(JSON.parse(line)).toMatchObject({ order: 7, msg: 'placed' });
    expect(inspect({ standIn })).toBe(`{ standIn: [stand-in for ${name}] }`);
  });

  test('still throws for anything that is not a probe', () => {
    const uses = [
      () => (standIn as User).banned,
      () => 'banned' in standIn,
      () => ({ ...standIn }),
      () => JSON.stringify(standIn),
      () => Array.from(standIn as string[]),
    ];

    for (const use of uses) expect(use).toThrow(ScopeNotActiveException);
  });
});

test("a stand-in outside its scope can be given to vitest's matchers", () => {
  const program = join(__dirname, 'fixtures', 'vitest-matchers.mts');

  expect(execFileSync(process.execPath, ['--import', 'tsx', program], { encoding: 'utf8' })).toBe('matched\n');
});

test('inside its scope, a probe reaches the bean', async () => {
  expect(await context.runInScope(() => JSON.stringify({ user }))).toBe('{"user":"a user"}');
});

test('a stand-in for an array iterates and serialises as one', () =>
  context.runInScope((scope) => {
    scope.set(Roles, Object.freeze(['editor', 'author']));
    scope.set(Tags, Object.freeze(Tags.of('new')) as Tags);

    expect(JSON.stringify({ roles, tags })).toBe('{"roles":["editor","author"],"tags":["new"]}');
    expect([...roles, ...tags]).toEqual(['editor', 'author', 'new']);
    expect(['guest'].concat(roles, tags)).toEqual(['guest', 'editor', 'author', 'new']);
    expect([Object.keys(roles), Object.keys(tags)]).toEqual([['0', '1'], ['0']]);
    expect(Array.isArray(tags)).toBe(true);
  }));

describe("a listener's error reaches the log with its stack and its cause", () => {
  const loggers: Record<string, (stream: Writable) => Logger> = {
    pino: (stream) => pino(stream),
    'a child of pino': (stream) => pino(stream).child({}),
    winston: (stream) => winston.createLogger({ transports: [new winston.transports.Stream({ stream })] }),
    'winston, printing only the message': (stream) =>
      winston.createLogger({
        format: winston.format.printf(({ message }) => String(message)),
        transports: [new winston.transports.Stream({ stream })],
      }),
  };

  test.each(Object.keys(loggers))('%s', async (name) => {
    @Component()
    class Receipts {
      @EventListener(Date) async send() {
        throw new Error('mailbox unavailable', { cause: new Error('over quota') });
      }
    }
    let log = '';
    const stream = new Writable({ write: (chunk, _encoding, done) => ((log += chunk), done()) });

    new AnnotationConfigApplicationContext(Receipts, { logger: loggers[name](stream) }).publishEvent(new Date());

    await until(() => log);
    for (const part of ['A listener of Date failed', 'mailbox unavailable', 'at Receipts.send', 'over quota'])
      expect(log).toContain(part);
  });
});
