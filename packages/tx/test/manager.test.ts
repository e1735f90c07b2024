import { setTimeout as sleep } from 'node:timers/promises';
import { runDetached } from 'beanery';
import {
  activeTransactions,
  IllegalTransactionStateException,
  TransactionManager,
  TransactionTimedOutException,
  UnexpectedRollbackException,
  type Transaction,
} from 'beanery/tx';
import { gate, recordingLogger } from '../../../test/support';
import { recordingAdapter, type Recorder } from './support';

const fail = () => Promise.reject(new Error('no'));
const ignore = () => undefined;

let log: string[];
let logger: ReturnType<typeof recordingLogger>;
let manager: TransactionManager<Recorder>;
const write = (text: string) => manager.client.write(text);
const nested = <T>(work: () => T | Promise<T>) => manager.run(work, { propagation: 'NESTED' });

beforeEach(() => {
  log = [];
  logger = recordingLogger();
  manager = new TransactionManager(recordingAdapter(log), { logger });
});

test('a query builder that is only returned runs in the transaction', async () => {
  const builder = { then: (resolve: (value: unknown) => void) => void write('built').then(resolve) };

  await manager.run(() => builder);

  expect(log).toEqual(['1: BEGIN', '1: built', '1: COMMIT']);
});

describe('isolation', () => {
  test.each([
    [undefined, 'SERIALIZABLE', 'REQUIRED'],
    ['READ_COMMITTED', 'REPEATABLE_READ', 'SUPPORTS'],
    ['REPEATABLE_READ', 'SERIALIZABLE', 'NESTED'],
  ] as const)('a transaction of %s cannot be joined by %s', async (outer, isolation, propagation) => {
    const joining = manager.run(() => manager.run(ignore, { isolation, propagation }), { isolation: outer });

    await expect(joining).rejects.toThrow(IllegalTransactionStateException);
    await expect(joining).rejects.toThrow(`needs the isolation ${isolation}`);
  });

  test.each([
    [undefined, 'READ_COMMITTED'],
    ['SERIALIZABLE', 'REPEATABLE_READ'],
    ['READ_UNCOMMITTED', 'DEFAULT'],
  ] as const)('a transaction of %s can be joined by %s', async (outer, isolation) => {
    await manager.run(() => manager.run(() => write('a'), { isolation }), { isolation: outer });

    expect(log.slice(1)).toEqual(['1: a', '1: COMMIT']);
  });
});

describe('setRollbackOnly', () => {
  test('rolls back quietly in the call that began the transaction', async () => {
    expect(await manager.run(() => (manager.setRollbackOnly(), 'result'))).toBe('result');
    expect(log).toEqual(['1: BEGIN', '1: ROLLBACK']);
  });

  test('in a call that joined, makes the outer call reject', async () => {
    const outer = manager.run(() => manager.run(() => manager.setRollbackOnly()));

    await expect(outer).rejects.toThrow(UnexpectedRollbackException);
    expect(log).toEqual(['1: BEGIN', '1: ROLLBACK']);
  });

  test('in a NESTED call, rolls back that call alone', async () => {
    await manager.run(() => nested(() => manager.setRollbackOnly()));

    expect(log.slice(2)).toEqual(['1: ROLLBACK TO SAVEPOINT beanery_1', '1: RELEASE SAVEPOINT beanery_1', '1: COMMIT']);
  });
});

test('an error of noRollbackFor reaches the caller and commits, in a joined or NESTED call too', async () => {
  const failing = () => Promise.reject(new RangeError('tolerated'));
  const options = { noRollbackFor: [RangeError] };

  const outer = manager.run(async () => {
    await manager.run(failing, options).catch(ignore);
    await manager.run(failing, { ...options, propagation: 'NESTED' });
  }, options);

  await expect(outer).rejects.toThrow('tolerated');
  expect(log).toEqual(['1: BEGIN', '1: SAVEPOINT beanery_1', '1: RELEASE SAVEPOINT beanery_1', '1: COMMIT']);
});

test('a caught failure of a joined call is the cause of the rollback', async () => {
  await expect(manager.run(() => manager.run(fail).catch(ignore))).rejects.toMatchObject({
    name: 'UnexpectedRollbackException',
    cause: { message: 'no' },
  });
});

describe('callbacks', () => {
  test('run in order and outside the transaction, are awaited, and one that fails is only logged', async () => {
    await manager.run(() => {
      manager.afterCommit(fail);
      manager.afterCompletion((outcome) => sleep(1).then(() => write(outcome)));
      manager.afterCommit(() => manager.run(() => write('in a new one')));
      manager.getTransaction()!.afterCompletion(() => write('first'), { first: true });
      manager.getTransaction()!.beforeCommit(() => write('before'));
    });

    expect(log.slice(1)).toEqual([
      ...['1: before', '1: COMMIT', 'pool: first', 'pool: COMMITTED'],
      ...['2: BEGIN', '2: in a new one', '2: COMMIT'],
    ]);
    expect(logger.lines).toEqual([expect.stringMatching(/failed after its transaction had ended.*Error: no/)]);
  });

  test('of a REQUIRES_NEW call do not run in the suspended transaction', async () => {
    const inner = () => manager.run(() => manager.afterCommit(() => write('a')), { propagation: 'REQUIRES_NEW' });

    await manager.run(() => inner().then(fail)).catch(ignore);

    expect(log).toEqual(['1: BEGIN', '2: BEGIN', '2: COMMIT', 'pool: a', '1: ROLLBACK']);
  });

  test('are dropped with a rolled-back NESTED call, with those of the calls inside it', async () => {
    const ran: string[] = [];
    const add = (name: string) => {
      manager.getTransaction()!.beforeCommit(() => ran.push(`before ${name}`));
      manager.afterCompletion(() => ran.push(name));
    };

    await manager.run(async () => {
      await nested(() => add('kept'));
      await nested(() => (add('dropped'), nested(() => add('inner')).then(fail))).catch(ignore);
    });

    expect(ran).toEqual(['before kept', 'kept']);
  });

  test('that are added after the end run at once if the outcome fits', async () => {
    let transaction!: Transaction;
    await manager.run(() => ((transaction = manager.getTransaction()!), fail())).catch(ignore);
    const ran: string[] = [];

    transaction.afterCommit(() => ran.push('commit'));
    transaction.afterCompletion((outcome) => ran.push(outcome));

    expect(ran).toEqual(['ROLLED_BACK']);
  });

  test('need a transaction', () => {
    expect(() => manager.afterCommit(ignore)).toThrow(/^afterCommit\(\) needs a transaction/);
    expect(() => manager.setRollbackOnly()).toThrow(IllegalTransactionStateException);
  });
});

describe('work that is not awaited', () => {
  test('after a rollback, cannot join, but can begin a transaction of its own or be detached', async () => {
    const ended = gate();
    let late!: Promise<PromiseSettledResult<unknown>[]>;
    const attempts = () =>
      Promise.allSettled([
        manager.run(() => write('joined')),
        manager.run(() => write('own'), { propagation: 'REQUIRES_NEW' }),
        runDetached(() => write('detached')),
      ]);

    await manager.run(() => ((late = ended.opened.then(attempts)), fail())).catch(ended.open);

    expect((await late).map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
    expect(log.slice(2).sort()).toEqual(['2: BEGIN', '2: COMMIT', '2: own', 'pool: detached']);
  });

  test('after a commit, begins a new transaction, even if a joined call that has returned started it', async () => {
    const ended = gate();
    let late!: Promise<unknown>;

    await manager.run(() => manager.run(() => void (late = ended.opened.then(() => manager.run(() => write('a'))))));
    ended.open();
    await late;

    expect(log).toEqual(['1: BEGIN', '1: COMMIT', '2: BEGIN', '2: a', '2: COMMIT']);
  });

  test.each([
    ['succeeds', ignore, ['pool: statement', '2: call']],
    ['fails', fail, []],
  ])('that arrives during a commit which %s waits for the outcome', async (_how, commit, expected) => {
    const adapter = recordingAdapter(log);
    const committing = gate();
    manager = new TransactionManager({
      ...adapter,
      begin: async (settings) => ({
        ...(await adapter.begin(settings)),
        commit: () => (committing.open(), sleep(5).then(commit)),
      }),
    });
    let late!: Promise<unknown>;
    const attempts = () => Promise.allSettled([write('statement'), manager.run(() => write('call'))]);

    await manager.run(() => void (late = committing.opened.then(attempts))).catch(ignore);
    await late;

    expect(log.filter((line) => /statement|call/.test(line))).toEqual(expected);
  });

  test('of a rolled-back NESTED call is refused, and the transaction goes on', async () => {
    await manager.run(async () => {
      const ended = gate();
      let late!: Promise<unknown>;
      await nested(() => ((late = ended.opened.then(() => write('late'))), fail())).catch(ended.open);
      await expect(late).rejects.toThrow(/rolled back to a savepoint/);
    });

    expect(log.at(-1)).toBe('1: COMMIT');
  });

  test('a NESTED call that has not had its turn at the commit is refused', async () => {
    const ended = gate();
    let calls!: Promise<PromiseSettledResult<unknown>[]>;

    await manager.run(async () => {
      calls = Promise.allSettled([nested(() => ended.opened.then(() => write('a'))), nested(() => write('b'))]);
      await sleep(1);
    });
    ended.open();

    expect((await calls).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    expect(log).toEqual(['1: BEGIN', '1: SAVEPOINT beanery_1', '1: COMMIT']);
  });

  test('a NESTED call that fails after the savepoint around it was released rolls back everything', async () => {
    const outer = manager.run(async () => {
      const released = gate();
      let late!: Promise<unknown>;
      await nested(() => ((late = nested(() => released.opened.then(fail))), sleep(1)));
      released.open();
      await late.catch(ignore);
    });

    await expect(outer).rejects.toThrow(/without awaiting it/);
    expect(log.at(-1)).toBe('1: ROLLBACK');
  });
});

test("a NESTED rollback that undoes its caller's statement does not pass unnoticed", async () => {
  const outer = manager.run(async () => {
    const [begun, written] = [gate(), gate()];
    const failing = nested(() => (begun.open(), written.opened.then(fail))).catch(ignore);
    await begun.opened;
    await write('beside it');
    written.open();
    await failing;
  });

  await expect(outer).rejects.toThrow(/undid statements that its caller ran at the same time/);
  expect(log.at(-1)).toBe('1: ROLLBACK');
});

describe('a timeout', () => {
  test('refuses the statements that come after it', async () => {
    const ended = gate();
    let late!: Promise<unknown>;

    await manager.run(() => (late = ended.opened.then(() => write('late'))), { timeout: '5ms' }).catch(ended.open);

    await expect(late).rejects.toThrow(TransactionTimedOutException);
    expect(log).toEqual(['1: BEGIN', '1: ROLLBACK']);
  });

  test('is noticed when the call has kept the timer from firing', async () => {
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);

    await expect(manager.run(block, { timeout: 2 })).rejects.toThrow(/past its timeout of 2 ms/);
    expect(log).toEqual(['1: BEGIN', '1: ROLLBACK']);
  });
});

test('managers are independent, and activeTransactions has one entry for each', async () => {
  const otherLog: string[] = [];
  const other = new TransactionManager(recordingAdapter(otherLog));
  const seen: unknown[] = [];
  const look = () => void seen.push(activeTransactions().map(({ root }) => root.isolation));

  const outer = manager.run(
    async () => {
      await other.client.write('alone');
      await other.run(() => nested(() => (look(), write('a'))), { isolation: 'SERIALIZABLE' });
      await manager.run(look, { propagation: 'NOT_SUPPORTED' });
      await fail();
    },
    { isolation: 'READ_COMMITTED' },
  );

  await expect(outer).rejects.toThrow('no');
  expect(seen).toEqual([['READ_COMMITTED', 'SERIALIZABLE'], []]);
  expect(otherLog).toEqual(['pool: alone', '1: BEGIN SERIALIZABLE', '1: COMMIT']);
  expect(log).toContain('1: a');
});

test.each([
  [{ propagation: 'required' }, /propagation must be one of 'REQUIRED', .*, not 'required'/],
  [{ isolation: 'SERIALIZABLE; drop table notes' }, /isolation must be one of/],
  [{ readOnly: 'yes' }, /readOnly must be one of true, false/],
  [{ readonly: true }, /an option's name must be one of .*'readOnly'.*, not 'readonly'/],
  [{ timeout: 0 }, /timeout must be a duration .* above 0/],
  [{ timeout: '30d' }, /under 24 days/],
  [{ timeout: 'soon' }, /timeout must be a duration .*, not 'soon'/],
  [{ noRollbackFor: [undefined] }, /noRollbackFor must be classes of errors/],
  [null, /the options must be an object/],
])('the options %j are refused before anything begins', async (options, message) => {
  await expect(manager.run(ignore, options as never)).rejects.toThrow(message);
  expect(log).toEqual([]);
});
