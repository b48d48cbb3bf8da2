import { setTimeout } from 'node:timers/promises';

/** The longer a wait has lasted, the less often it asks, which leaves the processor to what it waits for. */
const pauseAfter = (waitedMs: number) => Math.min(200, 15 + waitedMs / 8);

/** Repeats a check until it stops throwing. The time limit only ends a test that has already failed. */
export async function eventually<T>(check: () => Promise<T> | T, limitMs = 100_000): Promise<T> {
  for (const start = Date.now(); ; await setTimeout(pauseAfter(Date.now() - start))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() - start > limitMs) throw error;
    }
  }
}
