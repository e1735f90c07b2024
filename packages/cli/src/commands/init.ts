import { lstatSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isFile, isFolder } from '@beanery/context/spi';
import { isTypedIndex } from '@beanery/indexer';
import type { Call, Command, Report } from '../command';
import { writeOutput } from '../files';
import { Manifest, MANIFEST_FILE } from '../starter/manifest';
import { FILES, GITIGNORE, INDEX_FILE } from '../starter/project';
import { paragraphs, table } from '../terminal';

const NEXT_STEPS = [
  ['npm install', 'installs the tools'],
  ['npm run dev', 'runs the application, and again after each edit'],
  ['npm run check', 'checks the types and the wiring'],
  ['npm test', 'runs the tests'],
  ['npm run build', 'compiles to dist'],
  ['npm start', 'runs what was compiled'],
];

export const init: Command = {
  name: 'init',
  summary: 'Write a small working project into the current folder, overwriting nothing',
  hasSource: false,
  run(call) {
    const manifest = new Manifest();
    const obstacles = [...pathsInTheWay(), ...manifest.takenScripts().map((name) => `the script "${name}"`)];
    if (obstacles.length > 0) return refusal(obstacles, call);

    const files = Object.entries({ ...FILES, '.gitignore': GITIGNORE }).filter(([file]) => !exists(file));
    files.push([MANIFEST_FILE, manifest.withStarter()]);
    for (const [file, text] of files) writeOutput(file, text);

    const written = files.map(([file]) => file);
    // Beanery is installed from a repository or a tarball, and only the user knows which.
    const ownStep = manifest.dependsOn('beanery') ? [] : [['npm install <Beanery>', 'by its git URL or its tarball']];
    const text = paragraphs(
      [call.styles.green('Wrote'), ...indented(written)],
      ['Next', ...table([...ownStep, ...NEXT_STEPS], '  ')],
    );
    return { text, json: { written, obstacles }, isSound: true };
  },
};

/** What an earlier run has left is not in the way, so the command may be repeated. */
function pathsInTheWay(): string[] {
  const files = Object.keys(FILES);
  const isOtherThan = (file: string, isOwn: (text: string) => boolean): boolean =>
    exists(file) && !(isFile(file) && isOwn(readFileSync(file, 'utf8')));
  return [
    ...[...new Set(files.map(dirname))].filter((folder) => exists(folder) && !isFolder(folder)),
    ...files.filter((file) => isOtherThan(file, (text) => text === FILES[file])),
    ...(isOtherThan(INDEX_FILE, isTypedIndex) ? [INDEX_FILE] : []),
    ...(exists(MANIFEST_FILE) && !isFile(MANIFEST_FILE) ? [MANIFEST_FILE] : []),
  ];
}

function refusal(obstacles: string[], { styles }: Call): Report {
  const text = paragraphs(
    [styles.red('Nothing was written, because these are in the way:'), ...indented(obstacles)],
    ['Rename or remove them, or run init in an empty folder and copy what you need.'],
  );
  return { text, json: { written: [], obstacles }, isSound: false };
}

/** A broken link counts too, since writing would replace it. */
function exists(path: string): boolean {
  return isFolder(dirname(path)) && lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
