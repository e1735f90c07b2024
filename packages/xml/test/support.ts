import { join } from 'node:path';
import { BeansException, type ContextOptions, type Problem } from 'beanery';
import { ClassPathXmlApplicationContext } from 'beanery/xml';
import { folderWith } from '../../context/test/io/support';
import { Box } from './fixtures/tools/parts';

export { folderWith };

export type Files = Record<string, string | Buffer>;

const contexts: ClassPathXmlApplicationContext[] = [];

afterEach(async () => {
  await Promise.allSettled(contexts.splice(0).map((context) => context.close()));
});

const NAMESPACES = ['p', 'c', 'util', 'context', 'aop']
  .map((prefix) => `xmlns:${prefix}="http://www.springframework.org/schema/${prefix}"`)
  .join(' ');

/** A file whose `body` starts on line 2. */
export function beans(body: string, attributes = ''): string {
  return `<beans xmlns="http://www.springframework.org/schema/beans" ${NAMESPACES} ${attributes}>\n${body}\n</beans>`;
}

/** A context that has not been refreshed. A text is the body of main.xml. The class path has fixtures/ too. */
export function contextOf(files: string | Files, options: ContextOptions = {}): ClassPathXmlApplicationContext {
  const folder = folderWith(typeof files === 'string' ? { 'main.xml': beans(files) } : files);
  const classPath = [folder, join(__dirname, 'fixtures')];
  const context = new ClassPathXmlApplicationContext({ classPath, env: {}, strict: true, ...options });
  contexts.push(context);
  context.register('main.xml');
  return context;
}

export function start(files: string | Files, options?: ContextOptions): ClassPathXmlApplicationContext {
  const context = contextOf(files, options);
  context.refresh();
  return context;
}

/** The problems that `action` throws, with the folders cut out of their texts. */
export function problemsIn(action: () => unknown): Problem[] {
  try {
    action();
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    const text = JSON.stringify(error.problems).replace(/[^\s"(]*beanery-\w{6}\//g, '');
    return JSON.parse(text);
  }
  throw new Error('Nothing was thrown.');
}

export function problemsOf(files: string | Files, options?: ContextOptions): Problem[] {
  return problemsIn(() => start(files, options));
}

/** What the XML `value` injects. `others` are declared beside it. */
export function valueOf(value: string, others = '', files: Files = {}): any {
  const box = `<bean id="box" class="tools.Box"><property name="value">${value}</property></bean>`;
  return start({ ...files, 'main.xml': beans(box + others) }).getBean('box', Box).value;
}
