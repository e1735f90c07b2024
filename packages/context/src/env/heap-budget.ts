// @lazy-part config-files
import { exceptionFor } from '@beanery/core/spi';

const MEGABYTE = 1024 * 1024;
/** Ordinary files need less than this, so they are read without asking V8 anything. */
const ALWAYS_GRANTED = 8 * MEGABYTE;
/** V8's stated limit includes the young generation, and its collector gives up before the rest is full. */
const USABLE_SHARE = 0.75;
const YOUNG_GENERATION = 48 * MEGABYTE;

/**
 * Estimates the memory that one file takes while it is read. A file that the heap cannot hold is refused with an error,
 * because running out of memory aborts the process and cannot be caught.
 */
export class HeapBudget {
  readonly #file: string;
  #kept = 0;
  #available: number | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  /** Accounts for memory that lives as long as the file's properties do. */
  keep(bytes: number): void {
    this.#kept += bytes;
    this.require(0);
  }

  /** Checks that there is room for memory that is needed only for a moment. */
  require(bytes: number): void {
    if (this.hasRoomFor(bytes)) return;
    throw exceptionFor({
      code: 'limit-exceeded',
      message: `Reading ${this.#file} needs more memory than the ${Math.floor(this.#available! / MEGABYTE)} MB that this process can spare.`,
      location: this.#file,
      fix: "move bulk data out of the configuration, or raise Node's --max-old-space-size.",
    });
  }

  hasRoomFor(bytes: number): boolean {
    const needed = this.#kept + bytes;
    return needed <= ALWAYS_GRANTED || needed <= (this.#available ??= availableHeap());
  }
}

function availableHeap(): number {
  const { getHeapStatistics } = require('node:v8') as typeof import('node:v8');
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  return Math.max(ALWAYS_GRANTED, (limit - YOUNG_GENERATION) * USABLE_SHARE - used);
}
