import { readFileSync } from 'node:fs';
import { RECHECK_COMMAND, type RecheckRequest } from '@beanery/context/spi';
import { recheckIndex } from '@beanery/indexer';
import { main } from './main';

// The reader may leave early, as in `beanery beans src | head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const argv = process.argv.slice(2);
if (argv[0] === RECHECK_COMMAND) {
  // A starting application asks this when its source has changed since its index was written.
  process.stdout.write(JSON.stringify(recheckIndex(JSON.parse(readFileSync(0, 'utf8')) as RecheckRequest)));
} else process.exitCode = main(argv);
