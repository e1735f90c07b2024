import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { ProxyFactory } from 'beanery/aop';
import { MANY_CALLS } from './support';

function runChains(...flags: string[]): { first: unknown[]; later: unknown[]; generated: number } {
  const script = path.join(__dirname, 'fixtures', 'random-chains.js');
  return JSON.parse(execFileSync(process.execPath, [...flags, script], { encoding: 'utf8' }));
}

test('random chains behave alike as closures, as generated code, and where generating is forbidden', () => {
  const allowed = runChains();
  const forbidden = runChains('--disallow-code-generation-from-strings');

  expect(allowed.generated).toBeGreaterThan(100);
  expect(forbidden.generated).toBe(0);
  expect(allowed.later).toEqual(allowed.first);
  expect(forbidden.first).toEqual(allowed.first);
  expect(forbidden.later).toEqual(allowed.first);
});

test("a method's name is never taken for code", () => {
  const name = '"]`${x}*/\n); throw new Error("ran"); //';
  const target = { [name]: (n: number) => n + 1 };
  const woven = new ProxyFactory(target).addAdvice({ invoke: (call) => [call.method.name, call.proceed()] }).weave();

  const results = Array.from({ length: MANY_CALLS }, () => woven[name](1));

  expect(results.at(-1)).toEqual([name, 2]);
});

test.each([70_000, Infinity, '(() => { throw new Error("ran"); })()'])(
  'a method whose length is %p is called as any other',
  (length) => {
    const add = Object.defineProperty((n: number) => n + 1, 'length', { value: length });
    const woven = new ProxyFactory({ add }).addAdvice({ invoke: (call) => call.proceed() }).weave();

    const results = Array.from({ length: MANY_CALLS }, () => woven.add(1));

    expect(new Set(results)).toEqual(new Set([2]));
  },
);
