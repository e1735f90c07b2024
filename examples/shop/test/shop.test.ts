import { execSync } from 'node:child_process';
import { join } from 'node:path';

function run(flags = ''): string[] {
  const output = execSync(`npm start --silent -- ${flags} 2>&1`, { cwd: join(__dirname, '..'), encoding: 'utf8' });
  return output
    .replace(/took [\d.]+ ms/g, 'took some ms')
    .trim()
    .split(/\r?\n/);
}

test('the shop starts, sells with both gateways and shuts down, dependents first', () => {
  expect(run()).toEqual([
    'catalog: opened with 2 products',
    'retry: cardGateway.charge failed (the bank timed out)',
    'Beanery Coffee: espresso beans for €12.50 (card-1250)',
    'timing: checkout.buy took some ms',
    'Beanery Coffee: grinder for €89.00 (invoice-8900)',
    'timing: checkout.buy took some ms',
    'checkout: closed',
    'catalog: closed',
  ]);
});

test('the profile "sale" adds its file to the plain one', () => {
  expect(run('--beanery.profiles.active=sale')).toContain('Beanery Coffee: grinder for €71.20 (invoice-7120)');
});

test('a mistaken flag stops the start, with its name and the field it was for', () => {
  expect(() => run('--shop.discount-percent=half')).toThrow(
    expect.objectContaining({
      stdout: expect.stringMatching(/field "discountPercent".*"half".*argument --shop\.discount-percent/),
    }),
  );
});
