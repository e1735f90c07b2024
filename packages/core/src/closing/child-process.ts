import type { ChildProcess } from 'node:child_process';
import { hasMethod } from '@beanery/support';
import { PATIENCE_MS, settlesInTime, type Convention } from './convention';

/** The `Symbol.dispose` of a child process sends SIGTERM, and does not wait for the process to end. */
export const childProcess: Convention<ChildProcess> = {
  method: 'kill',
  matches: (instance): instance is ChildProcess => 'spawnargs' in instance && hasMethod(instance, 'kill'),
  hallmark: 'spawn',
  async close(child, reportForced) {
    if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
    const exited = new Promise((resolve) => child.once('exit', resolve));
    if (!child.killed) child.kill();
    // It may be saving its work, so it is not killed outright.
    if (!(await settlesInTime(exited))) reportForced(`is still running ${PATIENCE_MS} ms after it was told to stop`);
  },
};
