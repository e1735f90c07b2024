import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { hashOf, isFile, isFolder, type RecheckAnswer, type RecheckRequest } from '@beanery/context/spi';
import { problemsOf } from '@beanery/core/spi';
import { fingerprintOf } from './print-index';
import { hashesOf } from './program/outline';
import { TypedIndexer } from './typed-indexer';

/** Decides whether the files that have changed since an index was made would change the index. */
export function recheckIndex(request: RecheckRequest): RecheckAnswer {
  const { root, sources, changed } = request;
  const texts = changed.map((file) => [file, isFile(file) ? readFileSync(file, 'utf8') : null]);
  const state = hashOf(JSON.stringify([sources.fingerprint, texts]));
  // Each file of a test suite starts the application, and only the first needs to load TypeScript.
  const note = join(root, 'node_modules', '.cache', 'beanery', hashOf(sources.index));
  if (existsSync(note) && readFileSync(note, 'utf8') === state) return {};
  const answer = compare(request);
  if (answer.stale === undefined && answer.unverified === undefined && isFolder(join(root, 'node_modules'))) {
    try {
      mkdirSync(dirname(note), { recursive: true });
      writeFileSync(note, state);
    } catch {
      // Where nothing can be written, the next start compares again.
    }
  }
  return answer;
}

function compare({ root, sources, changed }: RecheckRequest): RecheckAnswer {
  const out = resolve(root, sources.index);
  let suspects = changed;
  try {
    const indexer = new TypedIndexer(resolve(root, sources.scanned[0]), out);
    const { ts } = indexer.project;
    suspects = changed.filter((file) => {
      const recorded = sources.files[relative(root, file).replaceAll(sep, '/')];
      const text = ts.sys.readFile(file);
      if (recorded === undefined || text === undefined) return true;
      const current = hashesOf(ts, ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
      return current.split(' ')[1] !== recorded.split(' ')[1];
    });
    if (suspects.length === 0) return {};
    // A changed declaration may matter to any file that imports it, so the whole index is compared.
    const { content, problems } = indexer.read();
    return problems.length === 0 && fingerprintOf(content, out) === sources.fingerprint ? {} : { stale: suspects };
  } catch (error) {
    const [{ code, message }] = problemsOf(error);
    return code === 'no-typescript' ? { unverified: message } : { stale: suspects };
  }
}
