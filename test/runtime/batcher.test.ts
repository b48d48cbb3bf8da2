import { setImmediate as nextTurn } from 'node:timers/promises';
import { Batcher } from '../../src/runtime/batcher';

function doubler(maxItems: number) {
  const batches: number[][] = [];
  const batcher = new Batcher<number, number>(async (items) => {
    batches.push(items);
    await nextTurn();
    if (items.includes(0)) throw new Error('zero');
    return items.map((item) => 2 * item);
  }, maxItems);
  return { batcher, batches };
}

test('a lone call starts within its turn, and those behind it share batches in order, unsplit', async () => {
  const { batcher, batches } = doubler(3);
  const turn = nextTurn();
  const first = batcher.submit([1]);
  await turn;
  expect(batches).toEqual([[1]]);
  const rest = [[2, 3], [4], [5, 6, 7, 8], [9]].map((items) => batcher.submit(items));
  expect(await Promise.all([first, ...rest])).toEqual([[2], [4, 6], [8], [10, 12, 14, 16], [18]]);
  expect(batches).toEqual([[1], [2, 3, 4], [5, 6, 7, 8], [9]]);
});

test('a batch that fails fails its own calls only', async () => {
  const { batcher } = doubler(2);
  const results = await Promise.allSettled([1, 2, 0, 3, 4].map((item) => batcher.submit([item])));
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled', 'rejected', 'rejected', 'fulfilled']);
});

test('calls that arrive together share a batch, though some take more steps to ask', async () => {
  const { batcher, batches } = doubler(Infinity);
  const askAfter = async (steps: number) => {
    for (let step = 0; step < steps; step += 1) await Promise.resolve();
    return batcher.submit([steps]);
  };
  await Promise.all([1, 5, 20].map(askAfter));
  expect(batches).toEqual([[1, 5, 20]]);
});

test('callers that ask again as soon as they are answered go on sharing batches', async () => {
  const { batcher, batches } = doubler(Infinity);
  const ask = async () => {
    for (let round = 0; round < 20; round += 1) await batcher.submit([1]);
  };
  await Promise.all(Array.from({ length: 50 }, ask));
  expect(batches.flat()).toHaveLength(1000);
  expect(batches.length).toBeLessThan(1000 / 20);
});
