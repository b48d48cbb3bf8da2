import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../src/runtime/package';

export const MAIN = join(packageRoot, 'dist/src/cli/main.js');

/** A test's process is too short-lived to repay optimising its code, or starting with a small heap. */
export const NODE_FLAGS = ['--no-opt', '--min-semi-space-size=32'];

/** Runs the built `headroom` to its end, in a scratch folder that holds `files`, with none of this machine's settings. */
export async function headroom(
  args: string[],
  files: Record<string, string | Buffer> = {},
  env: NodeJS.ProcessEnv = {},
) {
  const cwd = mkdtempSync(join(tmpdir(), 'headroom-cli-'));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    return await new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
      const options = { cwd, env: { PATH: process.env.PATH, ...env }, maxBuffer: Infinity };
      const child = execFile(process.execPath, [...NODE_FLAGS, MAIN, ...args], options, (_error, stdout, stderr) =>
        resolve({ code: child.exitCode, stdout, stderr }),
      );
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
