// Runs a sample, and compares what it prints with what its page shows.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import path from 'node:path';

const RUN_LIMIT_MS = 120_000;

function matches(expected, printed) {
  const linesOf = (text) => (text.trimEnd() + '\n').replace(/[ \r]+$/gm, '');
  const escaped = linesOf(expected).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/^ *(\\\.){3}\n/gm, '(?:.*\\n)*?')}$`).test(linesOf(printed));
}

export function* faultsOfRun({ folder, entry, script, output }) {
  const log = `${folder}.log`;
  const descriptor = openSync(log, 'w');
  const [command, ...args] =
    script === undefined
      ? [process.execPath, '--enable-source-maps', entry.replace(/ts$/, 'js')]
      : ['bash', '-c', script];
  const { status, error } = spawnSync(command, args, {
    cwd: folder,
    // Offline, so that npx never fetches a package of the same name.
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, npm_config_offline: 'true' },
    stdio: ['ignore', descriptor, descriptor],
    timeout: RUN_LIMIT_MS,
  });
  closeSync(descriptor);
  const printed = readFileSync(log, 'utf8').replaceAll(folder + path.sep, '');
  const quoted = printed.trimEnd().replace(/^/gm, '    ');
  if (error !== undefined || (script === undefined && status !== 0)) {
    yield `${output.place}: the sample failed (${error?.message ?? `exit code ${status}`}):\n${quoted}`;
  } else if (!matches(output.text, printed)) {
    yield `${output.place}: the sample prints something else:\n${quoted}`;
  }
}
