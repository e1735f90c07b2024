// With the target ES5, a class is a function, and its `length` counts the parameters that have a default too.
import ts from 'typescript';
import { start } from './container/support';

function shopWith(parameter: string) {
  const { outputText } = ts.transpileModule(
    `import { Autowired, Component } from 'beanery';
    class Clock {}
    @Component() export class Shop { constructor(${parameter}) {} }`,
    {
      compilerOptions: {
        target: ts.ScriptTarget.ES5,
        module: ts.ModuleKind.CommonJS,
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
      },
    },
  );
  const exports: { Shop?: new () => unknown } = {};
  new Function('exports', 'require', outputText)(exports, require);
  return exports.Shop!;
}

test.each([
  ['readonly clock: Clock', ['unfilled-parameter']],
  ['readonly clock: Clock = new Clock()', []],
  ['@Autowired({ required: false }) readonly clock?: Clock', []],
])('without a bean, the parameter %s gets the hints %j', (parameter, codes) => {
  const context = start([shopWith(parameter)], { strict: true });
  expect(context.describe().hints?.map(({ code }) => code)).toEqual(codes);
});
