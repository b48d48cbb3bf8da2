import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

export const MAIN = require.resolve('../../src/cli/main');

/** Runs a `headroom` command with `--json`. It must reach a verdict: exit 0 or 1. */
export async function headroomJson<Report>(...args: string[]): Promise<Report & { exitCode: number }> {
  const child = spawn(process.execPath, [MAIN, ...args, '--json'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
  const { exitCode } = child;
  if (exitCode !== 0 && exitCode !== 1) {
    throw new Error(`headroom ${args[0]} exited ${exitCode}: ${output.replace(/\s+/g, ' ').slice(0, 500)}`);
  }
  return { ...(JSON.parse(output) as Report), exitCode };
}
