import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiClient } from '../support/client';
import { emptyFolder, environment, expectDashboard, freshClone, shell, start } from './machine';

const SOURCES = {
  async packed() {
    const clone = await freshClone('packed-source');
    await shell('npm ci --ignore-scripts --no-audit --prefer-offline; npm pack', clone);
    const tarball = readdirSync(clone).find((name) => name.endsWith('.tgz'))!;
    return join(clone, tarball);
  },
  git: async () => `git+file://${await freshClone('git-source')}`,
};

describe.each(Object.entries(SOURCES))('installed in an empty folder: %s', (name, source) => {
  const cwd = emptyFolder(name);
  const headroom = (...args: string[]) =>
    start([join(cwd, 'node_modules/.bin/headroom'), ...args], { cwd, env: environment });

  beforeAll(
    async () => void (await shell(`npm install --prefix . --no-audit --prefer-offline '${await source()}'`, cwd)),
  );

  test.each([
    [15_000, 0, 'AT_LIMIT'],
    [15_001, 1, 'BREACH'],
  ])('check finds %d HSI futures against a limit of 15,000', async (net, code, status) => {
    writeFileSync(join(cwd, 'positions.csv'), `account,series,net\nA1,HSIM6,${net}\n`);
    expect(await headroom('check', 'positions.csv', '--date', '2026-03-10', '--json').ended).toEqual({
      code,
      output: expect.stringContaining(`"${status}"`),
    });
  });

  test('serve --demo plays to its end, and serves its dashboard', async () => {
    const demo = headroom('serve', '--demo', '--port', '0');
    const [, key, url] = await demo.printed(/Admin key: (\S+)[^]*ready at (\S+)[^]*still serving/);
    await expectDashboard(url);
    expect(await new ApiClient(url, key).usages('status: [BREACH]')).toContainEqual(
      expect.objectContaining({ party: 'EXAMPLE-CAPITAL', family: 'HSI', headroom: '-500' }),
    );
    expect(await demo.stop()).toMatchObject({ code: 0 });
  });
});
