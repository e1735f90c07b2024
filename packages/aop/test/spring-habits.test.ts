// Pointcuts as someone who comes from Spring writes them.
import { createAnnotation } from 'beanery';
import { recordCalls, start } from './support';

const Retry = createAnnotation('Retry');

class Account {}
class List {}

class Bank {
  @Retry list(_ids: string[]): void {}
  @Retry map(_rates: Map<string, number>): void {}
  @Retry since(_day: Date): void {}
  @Retry pay(_amount: number): void {}
  @Retry report(_error: Error): void {}
  @Retry open(_account: Account): void {}
  @Retry own(_list: List): void {}
  @Retry async load(): Promise<void> {}
}

test.each([
  ['execution(* *(java.util.List))', 'list'],
  ['args(java.util.Collection)', 'list'],
  ['execution(* *(java.util.HashMap))', 'map'],
  ['args(java.util.Date)', 'since'],
  ['execution(* *(java.math.BigDecimal))', 'pay'],
  ['args(java.lang.Exception)', 'report'],
  ['execution(java.util.concurrent.Future *(..))', 'load'],
  ['args(List)', 'own'],
  // No decorator or scan has seen this class, so its folder is unknown.
  ['execution(* *(com.acme.model.Account))', 'open'],
  ['args(com.acme.model.Account)', 'open'],
])('%s matches %s', async (expression, method) => {
  const calls: string[] = [];
  const context = start(Bank, recordCalls(expression, calls));
  const bank = context.getBean(Bank);
  bank.list([]);
  bank.map(new Map());
  bank.since(new Date());
  bank.pay(1);
  bank.report(new RangeError());
  bank.open(new Account());
  bank.own(new List());
  await bank.load();
  expect([calls, context.warnings]).toEqual([[method], []]);
});

test.each(['args(name, age)', 'args(account, ..)', '@args(entity)', '@annotation(retry)', 'target(bean)'])(
  '%s, whose names are not declared, is warned about',
  (expression) => {
    class Undecorated {
      greet(): void {}
    }
    const { warnings } = start(Bank, Undecorated, recordCalls(expression, []));
    expect(warnings).toEqual([expect.stringContaining('only a declared name is bound')]);
  },
);
