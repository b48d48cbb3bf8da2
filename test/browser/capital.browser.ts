import { setCapital } from '../support/capital';
import { fill } from '../support/client';
import { MORNING, startService } from '../support/service';
import { browserForTests, expectRows, having, panel, verdict } from './chromium';

const open = browserForTests();

test('with stale inputs and no worker, no screen reads as all clear', async () => {
  const service = await startService({ at: '2026-03-09T15:00:00+08:00', workers: false });
  await service.change('deltasSet(deltas: [{ series: "HSI26000C6", delta: "0.5", date: "2026-03-05" }])');
  await service.record(fill('A1', 'HSI26000C6', 600));
  service.jumpTo(MORNING);
  const page = await open(`${service.url}/#key=${service.key}`);
  await verdict(page, 'No breach, but 1 limit rests on stale deltas');
  await panel(page, 'Position limits').getByText('some rest on stale deltas').waitFor();
  await panel(page, 'Reports to file').getByText('yet to check 9 Mar').waitFor();

  // The monitor has never run, so the gross and net limits are unknown.
  await setCapital(service, 'liquidCapital: 1000000');
  await page.reload();
  await verdict(page, '2 limits cannot be called clear');
  await page.getByText('Also, margin is being worked out; 1 limit rests on stale deltas.').waitFor();

  const behind = async (name: string, allClear: string) => {
    await panel(page, name).getByText('The capital monitor has yet').waitFor();
    expect(await panel(page, name).innerText()).not.toContain(allClear);
  };
  await behind('Remedial deadlines', 'No remedial case');
  await page.goto(`${service.url}/#/capital/DEFAULT`);
  await behind('Remedial cases', 'None.');
  await behind('Estimated margin by account', 'No account');
  expect(await panel(page, 'Capital-based limits').innerText()).toMatch(/Capital to cure\s+Not known/);
  await page.goto(`${service.url}/#/parties/DEFAULT`);
  await behind('Breaches', 'No breach');
  await expectRows(page, 'Capital-based limits', [having('? Unknown'), having('? Unknown'), having('• T+1 only')]);
  await page.goto(`${service.url}/#/parties/A1`);
  await panel(page, 'Breaches').getByText('No breach has been opened').waitFor();
  await page.goto(`${service.url}/#/reports`);
  await page.getByText('yet to check 9 Mar').waitFor();
});
