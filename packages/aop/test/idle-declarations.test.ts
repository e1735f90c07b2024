// What is declared for aspects either happens, or is reported.
import path from 'node:path';
import ts from 'typescript';
import * as beanery from 'beanery';
import {
  AfterReturning,
  Aspect,
  Bean,
  Before,
  Component,
  Configuration,
  createAnnotation,
  EnableAspectJAutoProxy,
  Order,
  type Class,
  type JoinPoint,
} from 'beanery';
import { folderWith } from '../../context/test/io/support';
import { contextOf, inMode, MODES, recordCalls, start } from './support';

const Audited = createAnnotation('Audited');

class Users {
  @Audited save(): void {}
}

function reportOf(...sources: Class[]): { warnings: string[]; hints: string[] } {
  const { warnings, hints } = start(Users, ...sources).describe();
  const textOf = ({ code, message }: beanery.Problem): string => `${code}: ${message}`;
  return { warnings: warnings.map(textOf), hints: hints.map(textOf) };
}

const NOTHING = { warnings: [], hints: [] };
const warned = (...texts: RegExp[]) => ({ warnings: texts.map((text) => expect.stringMatching(text)), hints: [] });
const hinted = (...texts: RegExp[]) => ({ warnings: [], hints: texts.map((text) => expect.stringMatching(text)) });

class Unmarked {
  @Before('@annotation(Audited)') audit(): void {}
}

test('advice in a class that is no aspect gets a warning, unless an aspect inherits it', () => {
  @Aspect()
  class Marked extends Unmarked {}

  expect(reportOf(Unmarked)).toEqual(warned(/^advice-outside-aspect: @Before Unmarked.audit never runs/));
  expect(reportOf(Unmarked, Marked)).toEqual(NOTHING);
  expect(() => contextOf([Users, Unmarked], { strict: true }).refresh()).toThrow('put @Aspect() on Unmarked');
});

describe('an annotation on a class', () => {
  @Audited
  class Billing {
    charge(): void {}
  }

  test.each(['@annotation(Audited)', 'execution(@Audited * *(..))'])('gets a hint from %s', (expression) => {
    expect(reportOf(Billing, recordCalls(expression, []))).toEqual(hinted(/^annotation-on-class: .*Billing has it/));
  });

  test.each([
    '@annotation(Audited) || @within(Audited)',
    '@annotation(Audited) || within(@Audited *)',
    '@annotation(Audited) && within(Users)',
    '!@annotation(Audited)',
  ])('gets none from %s', (expression) => {
    expect(reportOf(Billing, recordCalls(expression, []))).toEqual(NOTHING);
  });

  test('gets a hint in a bean that is registered late', () => {
    const context = start(Users, recordCalls('@annotation(Audited)', []));
    context.registerBean(Billing);
    context.getBean(Billing);
    expect(context.describe().hints).toMatchObject([{ code: 'annotation-on-class', bean: 'billing' }]);
  });
});

test('an annotated method that is never advised gets a hint', () => {
  @Aspect()
  class Auditing extends Unmarked {
    @Audited helper(): void {}
  }
  @Configuration()
  class Config {
    @Bean() @Audited clock(): Date {
      return new Date();
    }
  }
  expect(reportOf(Auditing, Config)).toEqual(hinted(/^never-advised: .*Auditing.helper/, /Config.clock/));
});

test('options of aspects that have no effect are reported', () => {
  @Aspect({ nmae: 'x' } as never)
  class Mistyped extends Unmarked {}
  @Aspect('first')
  @Component('second')
  class NamedTwice extends Unmarked {}
  @Aspect()
  @Component('only')
  class NamedOnce extends Unmarked {}
  @Aspect('perthis(within(Users))')
  class PerThis extends Unmarked {}
  @EnableAspectJAutoProxy({ mdoe: 'proxy' } as never)
  class MistypedMode {}
  @EnableAspectJAutoProxy({ proxyTargetClass: true } as never)
  class FromSpring {}
  @Aspect()
  class ByName {
    @AfterReturning('within(Users)', { returning: 'result' as never }) returned(): void {}
  }

  expect(reportOf(Mistyped)).toEqual(warned(/has no option "nmae"/));
  expect(reportOf(NamedTwice)).toEqual(warned(/"name", which is not used/));
  expect(reportOf(NamedOnce)).toEqual(NOTHING);
  expect(reportOf(PerThis)).toEqual(warned(/as the bean's name/));
  expect(reportOf(MistypedMode)).toEqual(warned(/has no option "mdoe"/));
  expect(reportOf(FromSpring)).toEqual(hinted(/"proxyTargetClass"/));
  expect(reportOf(ByName)).toEqual(warned(/"returning" is no class/));
});

test('an empty aspect, @Order on advice and a parameter that nothing fills get hints', () => {
  @Aspect()
  class Empty {}
  @Aspect()
  class Odd {
    @Before('within(Users)') @Order(1) ordered(): void {}
    @Before('within(Users)') greedy(_call: JoinPoint, _id: string): void {}
    @Before('within(Users)') modest(_call: JoinPoint, _id = ''): void {}
  }
  expect(reportOf(Empty)).toEqual(hinted(/^idle-aspect/));
  expect(reportOf(Odd)).toEqual(hinted(/Odd.ordered has @Order/, /^unfilled-parameter: @Before Odd.greedy/));
});

describe("another library's decorator", () => {
  const { boundMethod } = require('autobind-decorator');

  test('that turns a matched method into an accessor gets a warning, and no getter is run to find out', () => {
    const wrapGetter = (_: object, __: string, { get }: PropertyDescriptor): PropertyDescriptor => ({
      get() {
        return get?.call(this);
      },
    });
    class Admin {
      list(): void {}
      @boundMethod purge(): void {}
      @boundMethod async wipe(): Promise<void> {}
      @wrapGetter get size(): number {
        throw new Error('The getter ran.');
      }
    }

    expect(reportOf(Admin, recordCalls('within(Admin)', []))).toEqual(
      warned(/Admin.purge, since/, /Admin.wipe, since/),
    );
    expect(reportOf(Admin, recordCalls('execution(* purge())', []))).toEqual(
      warned(/^unadvisable-member.*Admin.purge/),
    );
    expect(reportOf(Admin, recordCalls('execution(* list())', []))).toEqual(NOTHING);
  });

  const STANDARD = `
    const own = (copyOf) => (method, { name, addInitializer }) => {
      addInitializer(function () { this[name] = copyOf(method, this, name); });
    };
    @beanery.Scope('prototype')
    class Admin {
      #secret = 7;
      @own((method, self) => method.bind(self)) original() { return this.#secret; }
      @own((method, self) => (...args) => method.apply(self, args)) wrapped() { return this.#secret; }
      @own((_, self, name) => self[name].bind(self)) looked() { return this.#secret; }
      plain() { return this.#secret; }
    }
    exports.Admin = Admin;`;

  test.each(MODES)('that binds a method to each instance leaves it advised once, in the mode %s', (mode) => {
    const { outputText } = ts.transpileModule(STANDARD, { compilerOptions: { target: ts.ScriptTarget.ES2022 } });
    const Admin = evaluate(outputText).Admin;
    const calls: string[] = [];
    const context = start(inMode(mode), Admin, recordCalls('within(Admin)', calls));

    for (const admin of [context.getBean<any>(Admin), context.getBean<any>(Admin)]) {
      const { original, wrapped, looked } = admin;
      expect([original(), wrapped(), looked(), admin.plain()]).toEqual([7, 7, 7, 7]);
      expect(calls.splice(0)).toEqual(['original', 'wrapped', 'looked', 'plain']);
      expect([admin.constructor, beanery.AopUtils.getTargetClass(admin)]).toEqual([Admin, Admin]);
    }
    expect(context.warnings).toEqual([]);
  });
});

/** Runs compiled code as a module. Unlike `new Function`, this works where code generation is refused. */
function evaluate(code: string): Record<string, Class> {
  const file = path.join(
    folderWith({ 'module.js': `module.exports = (beanery, exports) => { ${code}; return exports; };` }),
    'module.js',
  );
  return require(file)(beanery, {});
}
