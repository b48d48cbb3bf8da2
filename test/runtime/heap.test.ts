import { getHeapStatistics } from 'node:v8';
import { collectIfLarge } from '../../src/runtime/heap';

const heapMb = () => getHeapStatistics().used_heap_size / 2 ** 20;

test('a large heap of garbage is collected at once', () => {
  // Each list is 8 MB.
  const lists = Array.from({ length: 40 }, () => new Array(2 ** 20).fill(0.5));
  const before = heapMb();
  lists.length = 0;
  collectIfLarge();
  expect(before - heapMb()).toBeGreaterThan(300);
});
