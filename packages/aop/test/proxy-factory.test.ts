import { inspect } from 'node:util';
import {
  AdvisedSupport,
  AfterAdviceInterceptor,
  AfterReturningAdviceInterceptor,
  AopUtils,
  AspectJExpressionPointcutAdvisor,
  DefaultPointcutAdvisor,
  MethodBeforeAdviceInterceptor,
  ProxyFactory,
  SingletonTargetSource,
  ThrowsAdviceInterceptor,
  type Method,
  type MethodInterceptor,
  type MethodInvocation,
  type Pointcut,
  type TargetSource,
} from 'beanery/aop';
import { problemsFrom } from './support';

class Account {
  #balance = 0;
  deposit(amount: number): number {
    if (amount < 0) throw new RangeError('negative');
    return (this.#balance += amount);
  }
  depositTwice(amount: number): number {
    this.deposit(amount);
    return this.deposit(amount);
  }
  async audit(): Promise<number> {
    await null;
    return this.#balance;
  }
}

let log: string[];
beforeEach(() => (log = []));

const logging = (label: string): MethodInterceptor => ({
  invoke(invocation) {
    log.push(`${label} ${invocation.getMethod().name}(${invocation.getArguments()})`);
    return invocation.proceed();
  },
});

test('a proxy leaves its target untouched, and calls on this unadvised', () => {
  const account = new Account();
  const proxy = new ProxyFactory(account).addAdvice(logging('outer')).addAdvice(logging('inner')).getProxy();

  expect([proxy.depositTwice(2), account.deposit(1)]).toEqual([4, 5]);
  expect(log).toEqual(['outer depositTwice(2)', 'inner depositTwice(2)']);
  expect([AopUtils.isAopProxy(proxy), AopUtils.isAdvised(account)]).toEqual([true, false]);
  expect(AopUtils.getTarget(proxy)).toBe(account);
  expect(AopUtils.getTargetClass(proxy)).toBe(Account);
});

test('weave() advises the object itself, and no other of its class', () => {
  const account = new Account();

  expect(new ProxyFactory(account).addAdvice(logging('call')).weave()).toBe(account);
  account.depositTwice(1);
  new Account().deposit(9);

  expect(log).toEqual(['call depositTwice(1)', 'call deposit(1)', 'call deposit(1)']);
  expect([Object.keys(account), account.deposit.name, account.deposit.length]).toEqual([[], 'deposit', 1]);
  expect([AopUtils.isAopProxy(account), AopUtils.isAdvised(account)]).toEqual([false, true]);
});

test('weaving again adds only the new advisors', () => {
  const factory = new ProxyFactory(new Account()).addAdvice(logging('first'));
  factory.weave();
  factory.weave();

  factory.addAdvice(logging('second')).weave().deposit(1);

  expect(log).toEqual(['second deposit(1)', 'first deposit(1)']);
});

test('weave() gives a proxy for a frozen object, even a literal', () => {
  const literal = Object.freeze({ size: 2, double: (n: number) => n * 2 });
  const proxy = new ProxyFactory(literal).addAdvice(logging('call')).weave();

  expect([proxy.double(proxy.size), AopUtils.isAopProxy(proxy)]).toEqual([4, true]);
  expect(log).toEqual(['call double(2)']);
  expect([Object.keys(proxy), 'size' in proxy, inspect(proxy)]).toEqual([['size', 'double'], true, inspect(literal)]);
  expect(() => Object.assign(proxy, { size: 3 })).toThrow(TypeError);
});

test('a class kept in a literal is not a method', () => {
  const proxy = new ProxyFactory({ Account, open: () => 1 }).addAdvice(logging('call')).getProxy();

  expect(proxy.Account).toBe(Account);
});

describe.each<[string, (advice: any) => any[]]>([
  ['as it is', (advice) => [advice]],
  ['through adapters', adapters],
  ['through adapters that are called', (advice) => adapters(advice).map((one) => ({ invoke: one.invoke.bind(one) }))],
])('advice %s', (_, adapt) => {
  const advice = {
    before: (method: Method, args: unknown[], target: object) =>
      log.push(`before ${target.constructor.name}.${method.name}(${args})`),
    after: (method: Method) => log.push(`after ${method.name}`),
    afterReturning: (value: unknown, method: Method) => log.push(`${method.name} gave ${value}`),
    afterThrowing: (error: unknown) => log.push(`threw ${error}`),
  };
  const proxy = () =>
    adapt(advice)
      .reduce((f, one) => f.addAdvice(one), new ProxyFactory(new Account()))
      .getProxy();

  test('sees a result', () => {
    expect(proxy().deposit(3)).toBe(3);
    expect(log).toEqual(['before Account.deposit(3)', 'deposit gave 3', 'after deposit']);
  });

  test('sees an error', () => {
    expect(() => proxy().deposit(-1)).toThrow('negative');
    expect(log).toEqual(['before Account.deposit(-1)', 'threw RangeError: negative', 'after deposit']);
  });

  test('sees the value of a promise', async () => {
    await expect(proxy().audit()).resolves.toBe(0);
    expect(log).toEqual(['before Account.audit()', 'audit gave 0', 'after audit']);
  });
});

function adapters(advice: any): MethodInterceptor[] {
  return [
    Object.assign(new MethodBeforeAdviceInterceptor(), { advice }),
    new AfterAdviceInterceptor(advice),
    new AfterReturningAdviceInterceptor(advice),
    new ThrowsAdviceInterceptor(advice),
  ];
}

test("throws advice may take Spring's four parameters", () => {
  const afterThrowing = (method: Method, args: unknown[], _target: object, error: unknown) =>
    log.push(`${method.name}(${args}) ${error}`);

  expect(() => new ProxyFactory(new Account()).addAdvice({ afterThrowing }).getProxy().deposit(-2)).toThrow();
  expect(log).toEqual(['deposit(-2) RangeError: negative']);
});

test('a matcher is asked once for each method, and a run-time one again at each call', () => {
  const asked: string[] = [];
  const large: Pointcut = {
    getClassFilter: () => ({ matches: (type) => asked.push(type.name) > 0 }),
    getMethodMatcher: () => ({
      isRuntime: () => true,
      matches(method, _, args) {
        asked.push(args ? `call ${args}` : method.name);
        return method.name === 'deposit' && (args === undefined || (args[0] as number) > 10);
      },
    }),
  };
  const proxy = new ProxyFactory(new Account())
    .addAdvisor(new DefaultPointcutAdvisor(large, logging('big')))
    .getProxy();

  [5, 50].forEach((amount) => proxy.deposit(amount));

  expect(asked).toEqual(['Account', 'deposit', 'depositTwice', 'audit', 'call 5', 'call 50']);
  expect(log).toEqual(['big deposit(50)']);
});

test('a factory copies an AdvisedSupport, and a proxy keeps the advisors it was made with', () => {
  const advisor = new AspectJExpressionPointcutAdvisor();
  advisor.setExpression('execution(* deposit(..))');
  advisor.setAdvice(logging('call'));
  const settings = new AdvisedSupport<Account>().setTargetSource(new SingletonTargetSource(new Account()));
  const factory = new ProxyFactory(settings.addAdvisor(advisor));
  const before = factory.getProxy();

  expect([factory.removeAdvisor(advisor), factory.removeAdvisor(advisor)]).toEqual([true, false]);
  before.deposit(1);
  factory.getProxy().deposit(2);

  expect(log).toEqual(['call deposit(1)']);
  expect([AopUtils.canApply(advisor, Account), AopUtils.canApply(advisor, Map)]).toEqual([true, false]);
});

test('a target source lends a target for each call, until its promise settles', async () => {
  const idle = [new Account(), new Account()];
  const pool: TargetSource<Account> = {
    getTargetClass: () => Account,
    isStatic: () => false,
    getTarget: () => idle.shift()!,
    releaseTarget: (account) => void idle.push(account),
  };
  const proxy = new ProxyFactory<Account>().setTargetSource(pool).addAdvice(logging('call')).getProxy();

  expect([proxy.deposit(1), proxy.deposit(5), proxy.deposit(1)]).toEqual([1, 5, 2]);
  expect(() => proxy.deposit(-1)).toThrow('negative');
  const audit = proxy.audit();
  expect(idle).toHaveLength(1);
  await audit;
  expect([idle.length, log.length, proxy instanceof Account]).toEqual([2, 5, true]);
});

test('a spy on a proxy sees the call, and the advice runs once', () => {
  const proxy = new ProxyFactory(new Account()).addAdvice(logging('call')).getProxy();
  const spy = jest.spyOn(proxy, 'deposit');

  proxy.deposit(1);
  expect(spy).toHaveBeenCalledWith(1);
  spy.mockRestore();
  proxy.deposit(2);

  expect(log).toEqual(['call deposit(1)', 'call deposit(2)']);
});

test.each<[string, string, () => unknown]>([
  ['no target', 'bad-target', () => new ProxyFactory().getProxy()],
  ['a primitive target', 'bad-target', () => new ProxyFactory(3 as never)],
  ['advice with no known method', 'bad-advice', () => withAdvice({ intercept() {} })],
  ['an empty adapter', 'bad-advice', () => withAdvice(new MethodBeforeAdviceInterceptor())],
  ['advice given as an advisor', 'bad-advice', () => new ProxyFactory({}).addAdvisor(logging('') as never)],
  ['async advice on synchronous methods', 'async-advice', () => withAdvice({ async before() {} })],
  ['bound async advice', 'async-advice', () => withAdvice({ before: (async () => {}).bind(null) })],
  ['a named pointcut', 'unknown-pointcut', () => AopUtils.canApply('services()', Account)],
])('%s is refused', (_, code, action) => {
  expect(problemsFrom(action).map((problem) => problem.code)).toEqual([code]);
});

test('proceed refuses arguments that are not in an array', () => {
  const proxy = withAdvice({ invoke: (invocation: MethodInvocation) => invocation.proceed(5 as never) });

  expect(() => proxy.deposit(1)).toThrow('proceed() takes the arguments as one array');
});

function withAdvice(advice: object): Account {
  return new ProxyFactory(new Account()).addAdvice(advice as never).getProxy();
}
