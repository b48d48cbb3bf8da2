import { setTimeout } from 'node:timers/promises';

/** Repeats a check until it stops throwing. The time limit only ends a test that has already failed. */
export async function eventually<T>(check: () => Promise<T> | T, limitMs = 45_000): Promise<T> {
  for (const deadline = Date.now() + limitMs; ; await setTimeout(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
