import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../src/runtime/package';

const MAIN = join(packageRoot, 'dist/src/cli/main.js');

/** Runs the built `headroom` to its end, in a scratch folder that holds `files`. */
export async function headroom(
  args: string[],
  files: Record<string, string | Buffer> = {},
  env: NodeJS.ProcessEnv = {},
) {
  const cwd = mkdtempSync(join(tmpdir(), 'headroom-cli-'));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    return await new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
      const options = { cwd, env: { ...process.env, ...env }, maxBuffer: Infinity };
      const child = execFile(process.execPath, [MAIN, ...args], options, (_error, stdout, stderr) =>
        resolve({ code: child.exitCode, stdout, stderr }),
      );
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
