import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually';
import { launch, pidFileIn, scratchFolder, serve } from './processes';

test('the demo trades into a breach on a store of its own, keeps serving, and leaves nothing behind', async () => {
  const TMPDIR = scratchFolder();
  const killed = launch(['serve', '--port', '0', '--demo'], { TMPDIR });
  const pidFile = () => readFileSync(pidFileIn(join(TMPDIR, readdirSync(TMPDIR)[0])), 'utf8');
  await eventually(() => expect(pidFile()).toContain('ready'));
  await killed.stop('SIGKILL');

  const demo = await serve(['--demo'], { TMPDIR, DATABASE_URL: 'ignored', REDIS_URL: 'ignored' });
  await demo.printed(/still serving/);

  const story = [...demo.output.stdout.matchAll(/\] (\d+) of 15000, headroom -?\d+: (\w+)|>> event \d+, (\w+)/g)];
  // The scenes of the other subjects follow.
  expect(story.slice(0, 7).map(([, exposure, status, event]) => event ?? `${exposure} ${status}`)).toEqual([
    '8000 WITHIN', // 5,000 + 6,000 × 0.5
    '10500 WITHIN', // + 2,500
    'STATUS_CHANGED',
    '12500 WARNING', // + 4,000 × 0.5, past 80% of 15,000
    '14000 WARNING', // + 7,500 × 0.2
    'BREACH_OPENED',
    '15500 BREACH', // - 6,000 × -0.25
  ]);
  expect(demo.output.stdout).toContain('EXAMPLE-CAPITAL HSI went from WARNING to BREACH');
  expect(await demo.api.usages('status: [BREACH]')).toMatchObject([{ party: 'EXAMPLE-CAPITAL', headroom: '-500' }]);
  expect(await demo.stop('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  expect(readdirSync(TMPDIR)).toEqual([]);
});
