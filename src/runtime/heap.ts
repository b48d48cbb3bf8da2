import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const WORTH_COLLECTING_BYTES = 256 * 2 ** 20;

/** Left to itself V8 lets the heap grow to four times what is live, which a large import turns into a gigabyte. */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

/** V8 keeps what a whole-book job leaves behind until it next runs short, so the following job would start with it. */
export function collectIfLarge(): void {
  if (getHeapStatistics().total_heap_size < WORTH_COLLECTING_BYTES) return;
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
