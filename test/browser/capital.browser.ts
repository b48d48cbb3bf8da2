import { startWorkers } from '../../src/services/jobs/dispatcher';
import { processors } from '../../workers';
import { setCapital } from '../support/capital';
import { fill } from '../support/client';
import { atEnd, MORNING, startService, type Service } from '../support/service';
import { browserForTests, expectRows, having, panel, verdict } from './chromium';

const open = browserForTests();
let service: Service;
beforeAll(async () => void (service = await startService({ at: '2026-03-09T15:00:00+08:00', workers: false })));

test('with stale inputs and no worker, no screen reads as all clear', async () => {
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

test('a silent market feed, a blocked action and a skipped class do not pass for good news', async () => {
  const workers = startWorkers(service.app, processors, ['imports', 'heavy']);
  atEnd(() => workers.stop());
  await service.load(
    'classes',
    'code,kind,stock_code,contract_size,position_limit,effective_from\nZQA,OPTIONS,99001,1000,100000,2025-01-02\nZQB,FUTURES,99001,1000,5000,2025-01-02',
  );

  await service.load('turnover', 'stock_code,issued_shares,turnover_shares\n99002,8000000000,1200000000');
  await service.runJob('TIER_REVIEW');
  await service.get(`mutation { marketTradesRecord(trades: [
    { id: "1", series: "HSIH6", price: "25800", executedAt: "2026-03-10T09:40:00+08:00" }]) { results { id } } }`);
  const page = await open(`${service.url}/#key=${(await service.withKey('VIEWER', ['A1'])).key}`);
  await page.getByText('This key cannot see whether one is waiting').waitFor();
  await page.goto(`${service.url}/#/market`);
  await page.getByRole('row').filter({ hasText: 'HSIH6' }).getByText('Not known').waitFor();
  await page.goto(`${service.url}/#/tiers`);
  await panel(page, 'Over a lowered limit').getByText('skipped some classes').waitFor();

  // The action names no new root for the futures, which are bought after it is announced.
  await service.change(`corporateActionAnnounce(input: { stockCode: "99001", exDate: "2026-03-11",
    event: { split: { oldShares: "1", newShares: "2" } }, roots: [{ kind: OPTIONS, from: "ZQA", to: "ZQC" }] })`);
  await service.record(fill('A1', 'ZQBM6', 1));
  service.jumpTo('2026-03-11T10:00:00+08:00');
  await page.goto(`${service.url}/#/actions`);
  await page.reload();
  await expectRows(page, 'Announced', [having('✕ Not applied', '99001')]);

  service.jumpTo('2026-03-11T17:00:00+08:00');
  await service.runJob('DAY_CLOSE');
  await (
    await open(`${service.url}/#key=${service.key}`)
  )
    .getByText('may understate ZQA-OPTIONS, ZQB-FUTURES')
    .waitFor();
});
