import path from 'node:path';
import { Aspect, Before, type JoinPoint } from 'beanery';
import { Book } from './fixtures/table/src/shop/model/book';
import { Item } from './fixtures/table/src/shop/model/item';
import { contextOf, inMode, MODES, problemsFrom } from './support';
import table from './tables/pointcuts.json';

const SOURCES = path.join(__dirname, 'fixtures', 'table', 'src');
const ARGUMENTS: Record<string, unknown> = {
  string: 'text',
  number: 1,
  boolean: true,
  'shop.model.Item': new Item(),
  'shop.model.Book': new Book(),
};

function parametersOf(className: string, methodName: string): string[] {
  const type = table.model.classes.find(({ name }) => name === className)!;
  return type.methods.find(({ name }) => name === methodName)?.params ?? parametersOf(type.extends!, methodName);
}

describe.each(MODES)('the pointcut table, in the mode %s', (mode) => {
  function scanWith(expression: string) {
    const fired: string[] = [];
    @Aspect()
    class Probe {
      @Before(expression) record({ target, method }: JoinPoint): void {
        fired.push(`${target.constructor.name}.${method.name}`);
      }
    }
    const context = contextOf([Probe, inMode(mode)], { classPath: [SOURCES] });
    context.scan(SOURCES);
    return { context, fired };
  }

  test.each(table.cases.filter(({ error }) => !error))('$id: $expression', async ({ expression, expected, warns }) => {
    const { context, fired } = scanWith(expression);
    context.refresh();

    for (const joinPoint of table.joinPoints) {
      const [simpleName, method] = joinPoint.split('.');
      const { name, bean } = table.model.classes.find((type) => type.name.endsWith(`.${simpleName}`))!;
      (context.getBean(bean!) as any)[method](...parametersOf(name, method).map((type) => ARGUMENTS[type]));
    }
    await context.close();

    expect(fired).toEqual(expected);
    if (warns) expect(context.warnings).toEqual([expect.stringContaining('nothing in this context is named')]);
    if (fired.length > 0) expect(context.warnings).toEqual([]);
  });

  test.each(table.cases.filter(({ error }) => error))('$id is refused: $expression', ({ expression }) => {
    const { context } = scanWith(expression);

    expect(problemsFrom(() => context.refresh())).toEqual([
      expect.objectContaining({ code: 'malformed-pointcut', bean: 'probe', excerpt: expect.stringMatching(/\n *\^$/) }),
    ]);
  });
});
