import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

/** PGlite lets a second process open its files, which corrupts them. Returns the function that unlocks. */
export function lockDirectory(directory: string): () => void {
  const file = `${directory}/service.pid`;
  const unlock = () => rmSync(file, { force: true });
  mkdirSync(directory, { recursive: true });
  for (;;) {
    try {
      writeFileSync(file, String(process.pid), { flag: 'wx' });
      return unlock;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const holder = Number(readFileSync(file, 'utf8'));
    if (isAnotherProcess(holder)) {
      throw new Error(`Process ${holder} has locked ${file}. Stop it, or set DATABASE_DIRECTORY or DATABASE_URL.`);
    }
    unlock();
  }
}

function isAnotherProcess(pid: number): boolean {
  try {
    // In a container, a restarted process often has the same id. Signal 0 only asks whether a process exists.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
