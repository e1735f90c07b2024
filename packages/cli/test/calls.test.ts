import { tsxCommonJs } from '../../context/test/scan/programs';
import { BROKEN, SHOP } from './shop';
import { application, beanery, BIN, CHECKOUT, node } from './support';

const folder = application({ ...SHOP, 'notes.txt': '', 'empty/readme.md': '', 'taken.svg/file': '' });

test.each([
  ['', 'Name a command'],
  ['chekc dist', 'Did you mean check?'],
  ['--json check dist', 'The command comes before "--json"'],
  ['check', '<source> is missing'],
  ['why dist', '<bean> is missing'],
  ['check dist src', '"src" is one argument too many'],
  ['check dist --profil test', 'Did you mean --profile?'],
  ['check dist --profile', '--profile needs a value'],
  ['check dist --profile --json', '--profile needs a value'],
  ['check dist --profile !test', '"!test" is not the name of a profile'],
  ['check dist --json=yes', '--json takes no value'],
  ['check nowhere', 'nowhere does not exist'],
  ['check notes.txt', 'not a JavaScript or TypeScript module'],
  ['check empty', 'holds no module'],
  ['check dist/trace.js', 'exports no configuration class'],
  ['check src/config.ts', 'neither tsx nor ts-node'],
  ['why dist chekout', 'Did you mean checkout?'],
  ['graph dist --out graph.png', 'End it in .html, .svg, .dot or .mmd'],
  ['graph dist --out taken.svg', 'cannot be written'],
  ['graph dist --depth 2', '--depth needs --focus'],
  ['graph dist --focus card --depth 0', 'a whole number from 1 up'],
  ['graph dist --focus Gateway', 'the type of card, invoice'],
  ['graph dist --focus fake', '"fake" is skipped'],
  ['graph dist --focus crad', 'Did you mean card?'],
  ['index dist --out src/beans.ts', 'would import the JavaScript in dist'],
])('"beanery %s" is a wrong call', (line, message) => {
  expect(beanery(folder, line)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('an empty source is a wrong call, not the working directory', () => {
  expect(beanery(folder, ['check', ''])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('<source> is empty'),
  });
});

test.each(['--version', '-v'])('%s prints the version', (flag) => {
  expect(beanery(folder, flag).stdout).toBe(`${require(`${CHECKOUT}/package.json`).version}\n`);
});

test.each(['check', 'beans', 'why', 'config', 'graph', 'index'])('%s has its help', (name) => {
  expect(beanery(folder, '--help').stdout).toContain(`  ${name} <source>`);
  const { status, stdout } = beanery(folder, `${name} --help`);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`^Usage: beanery ${name} [^]*--profile[^]*--json`));
});

test('colour is for terminals, unless NO_COLOR is set', () => {
  const broken = application({ ...BROKEN, 'terminal.js': 'process.stdout.isTTY = true;' }, tsxCommonJs);
  const hasColour = (flags: string[], line: string, NO_COLOR = '') =>
    node(broken, [...flags, BIN, ...line.split(' ')], { NO_COLOR, TERM: 'xterm' }).stdout.includes('\x1b[');
  const onTerminal = ['--require', './terminal.js'];
  expect(hasColour(onTerminal, 'check src')).toBe(true);
  expect(hasColour(onTerminal, 'check src', '1')).toBe(false);
  expect(hasColour(onTerminal, 'check src --json')).toBe(false);
  expect(hasColour([], 'check src')).toBe(false);
});

test('only beanery/graph loads the layout library', () => {
  const loadsDagre = (entry: string) =>
    node(CHECKOUT, ['-p', `require('${entry}'), Object.keys(require.cache).some((file) => /dagre/.test(file))`]).stdout;
  expect([loadsDagre('beanery'), loadsDagre('beanery/graph')]).toEqual(['false\n', 'true\n']);
});
