import { randomInt } from 'node:crypto';
import { tryPort } from '../../src/runtime/ports';

/** A free port below those that the system hands out, so that no other test gets it while nothing listens there. */
export async function quietPort() {
  for (let tries = 1; ; tries += 1) {
    try {
      return await tryPort(randomInt(20_000, 32_768));
    } catch (error) {
      if (tries === 100) throw error;
    }
  }
}
