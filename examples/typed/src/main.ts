import { Application } from 'beanery';
import beans from './beans.js';
import { report } from './report.js';

async function main(): Promise<void> {
  const lines = await report(await Application.run(beans));
  console.log(lines.join('\n'));
}

void main();
