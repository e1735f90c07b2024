import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { SCENARIOS } from './fixtures/scenarios';
import table from './tables/transactions.json';

type Call = { propagation: string; calls?: Call[]; catches?: boolean };

/** Whether a call of the tree suspends a transaction. */
function suspends({ propagation, calls = [] }: Call, isInTransaction = false): boolean {
  if (isInTransaction && ['REQUIRES_NEW', 'NOT_SUPPORTED'].includes(propagation)) return true;
  const begins = ['REQUIRED', 'REQUIRES_NEW', 'NESTED'].includes(propagation);
  return calls.some((call) => suspends(call, isInTransaction || begins));
}

let reports: Record<string, { scenarios: Record<string, string>; refusal: string; differences: any[] }>;

beforeAll(async () => {
  const args = ['--import', 'tsx', `${__dirname}/fixtures/pglite.ts`];
  reports = JSON.parse((await promisify(execFile)(process.execPath, args, { cwd: `${__dirname}/../../..` })).stdout);
});

describe.each(['PGlite', 'Drizzle'])('on PGlite, through the adapter for %s', (name) => {
  test.each(SCENARIOS)('%s', (scenario) => expect(reports[name].scenarios[scenario]).toBe('passed'));

  test("it gives Spring's answers, and refuses only the cases that need a second connection", () => {
    const needTwo = table.cases.filter(({ call }) => suspends(call)).map(({ id }) => id);
    const { differences, refusal } = reports[name];

    expect(
      differences.filter(({ id, outcome }) => !needTwo.includes(id) || outcome !== 'PoolExhaustedException'),
    ).toEqual([]);
    expect(refusal).toMatch(/needs a second connection.*a single connection, as in PGlite/);
  });
});
