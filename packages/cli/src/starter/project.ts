/** The index that the scripts write. */
export const INDEX_FILE = 'src/beans.ts';

export const SCRIPTS: Readonly<Record<string, string>> = {
  index: `beanery index src --types --out ${INDEX_FILE}`,
  // nodemon waits only for its shell. SIGTERM ends that at once, while after SIGINT it waits for the application.
  dev: `nodemon --watch src --watch resources --ext ts,yml,yaml,json,properties --ignore ${INDEX_FILE} --signal SIGINT --exec "npm run --silent index && tsx src/main.ts"`,
  check: 'npm run index && tsc && beanery check src/main.ts',
  test: 'vitest run',
  build: 'npm run index && tsc --project tsconfig.build.json',
  start: 'node --enable-source-maps dist/main.js',
};

export const TOOLS: Readonly<Record<string, string>> = {
  '@types/node': '^20.19.0',
  nodemon: '^3.1.10',
  tsx: '^4.23.0',
  typescript: '~6.0.3',
  vitest: '^4.1.0',
};

export const GITIGNORE = 'node_modules\ndist\n';

/** These files work as CommonJS and as ES modules, so an existing package keeps its type. */
export const FILES: Readonly<Record<string, string>> = {
  'tsconfig.json': `{
  "compilerOptions": {
    "target": "es2022",
    "lib": ["es2023", "esnext.disposable"],
    "module": "nodenext",
    "types": ["node"],
    "strict": true,
    "experimentalDecorators": true,
    "skipLibCheck": true,
    "noEmit": true
  },
  "include": ["src", "test"]
}
`,

  'tsconfig.build.json': `{
  "extends": "./tsconfig.json",
  "compilerOptions": { "noEmit": false, "rootDir": "src", "outDir": "dist", "sourceMap": true },
  "include": ["src"]
}
`,

  'vitest.config.mjs': `import { beanery } from 'beanery/vite';

export default { plugins: [beanery()] };
`,

  // The dev script can watch only a folder that exists when it starts.
  'resources/application.yml': `greeting: Hello
`,

  'src/greeter.ts': `import { Service, Value } from 'beanery';

@Service()
export class Greeter {
  constructor(@Value('\${greeting:Hello}') private readonly greeting: string) {}

  greet(name: string): string {
    return \`\${this.greeting}, \${name}!\`;
  }
}
`,

  'src/main.ts': `import { Application } from 'beanery';
// "npm run index" writes this list of the components in src. The dev, check and build scripts run it first.
import beans from './beans.js';
import { Greeter } from './greeter.js';

async function main(): Promise<void> {
  const context = await Application.run(beans);
  console.log(context.getBean(Greeter).greet('world'));
}

void main();
`,

  'test/greeter.test.ts': `import { testContext } from 'beanery/testing';
import { expect, test } from 'vitest';
import beans from '../src/beans.js';
import { Greeter } from '../src/greeter.js';

test('the greeting is configurable', async () => {
  await using context = await testContext(beans).properties({ greeting: 'Welcome' }).start();

  expect(context.getBean(Greeter).greet('world')).toBe('Welcome, world!');
});
`,
};
