import { execSync } from 'node:child_process';
import { join } from 'node:path';

test('a scanned service uses an XML bean, under an advisor from the XML file', () => {
  const output = execSync('npm start --silent 2>&1', { cwd: join(__dirname, '..'), encoding: 'utf8' });
  expect(output.trim().split(/\r?\n/)).toEqual([
    'mail: connected to mail.example.com:587',
    'mail: to first@example.com, desk@example.com: Dune is due in 21 days.',
    'audit: lend(Dune, first@example.com) gave true',
    'audit: lend(Dune, second@example.com) gave false',
    'mail: disconnected',
  ]);
});
