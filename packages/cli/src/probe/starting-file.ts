import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Gives the module whose loading has led to the present call, which is the application's last frame above Node's loader. */
export function startingFile(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { stackTraceLimit: Infinity, prepareStackTrace: (_: Error, frames: unknown) => frames });
  const frames = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });

  let found: string | undefined;
  for (const frame of frames) {
    const name = frame.getFileName() ?? '';
    if (found !== undefined && name.startsWith('node:internal/modules')) break;
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    if (isAbsolute(file) && !file.startsWith(__dirname)) found = file;
  }
  return found;
}
