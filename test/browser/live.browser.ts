import { fill } from '../support/client';
import { serviceForEachTest } from '../support/service';
import { cableTo } from './cable';
import { browserForTests, button, expectRows, having, panel, verdict } from './chromium';

const open = browserForTests();
const start = serviceForEachTest();

async function startWithFund() {
  const service = await start();
  await service.load('accounts', 'account,party\nA1,FUND');
  await service.record(fill('A1', 'HSIH6', 1000));
  return service;
}

test('a fill appears as a breach with no reload, and is explained and acknowledged', async () => {
  const service = await startWithFund();
  const page = await open(`${service.url}/#key=${service.key}`);
  await verdict(page, 'Within every limit');
  expect(page.url()).toBe(`${service.url}/`);
  expect(await page.getByRole('banner').innerText()).toMatch(/10 Mar 2026 10:\d\d:\d\d HKT[^]*Rehearsal/);
  let loads = 0;
  page.on('load', () => (loads += 1));

  await service.record(fill('A1', 'MHIH6', 70_001));

  await verdict(page, '1 limit is in breach');
  // 1,000 + 70,001 × 0.2, which is only just over, and must not round to 100.0%.
  await expectRows(page, 'Position limits', [having('✕ Breach', 'FUND', '100.1%', '15,000.2', '15,000', '−0.2')]);
  expect(loads).toBe(0);

  await panel(page, 'Position limits').getByRole('link', { name: 'HSI net delta' }).press('Enter');
  await expectRows(page, 'Explanation', [having('HSIH6', '1,000'), having('MHIH6', '14,000.2')]);
  await page.getByRole('img', { name: /HSI net delta by day/ }).waitFor();
  await button(page, 'Acknowledge…').press('Enter');
  await page.keyboard.type('The desk is selling');
  await page.keyboard.press('Enter');
  await panel(page, 'Breaches')
    .getByText(/admin, 10 Mar 2026/)
    .waitFor();
  expect(await service.list('breaches', 'note')).toEqual([{ note: 'The desk is selling' }]);
});

test('a figure that moves with no change of status is still brought up to date', async () => {
  const service = await startWithFund();
  const page = await open(`${service.url}/#key=${service.key}`);
  await page.getByLabel('Show').selectOption('ALL');
  await expectRows(page, 'Position limits', [having('1,000', '14,000')]);
  await service.record(fill('A1', 'HSIH6', 500));
  await expectRows(page, 'Position limits', [having('1,500', '13,500')]);
});

test.each(['cut', 'silence'] as const)('a dropped connection (%s) is said, and loses no event', async (drop) => {
  const service = await startWithFund();
  const cable = await cableTo(service.url);
  const page = await open(`${cable.url}/#key=${service.key}`);
  await service.record(fill('A1', 'HSIH6', 15_000));
  await service.record(fill('A1', 'HSIH6', -15_000));
  const episode = [having('Breach closed', 'FUND'), having('Breach opened', 'FUND')];
  await expectRows(page, 'Latest events', episode);
  await verdict(page, 'Within every limit');

  cable[drop]();
  await verdict(page, 'Not known: disconnected');
  expect(await page.getByRole('main').innerText()).not.toMatch(/No position limit needs attention|None is overdue/);
  // A whole breach comes and goes unseen, so only the log can tell of it.
  await service.record(fill('A1', 'HSIH6', 15_000));
  await service.record(fill('A1', 'HSIH6', -15_000));
  await service.record(fill('A1', 'HHIH6', 30_000));
  cable.mend();

  await verdict(page, '1 limit is in breach');
  await expectRows(page, 'Latest events', [
    having('Breach opened', expect.stringContaining('HSCEI')),
    ...episode,
    ...episode,
  ]);
});

test('it is not all clear while the figures load, or when they cannot be read', async () => {
  const service = await startWithFund();
  const held = [];
  let answer = (route) => void held.push(route);
  const page = await open(`${service.url}/#key=${service.key}`, {
    prepare: (page) =>
      page.route('**/graphql', (route) =>
        route.request().postData().includes('query Summary') ? answer(route) : route.continue(),
      ),
  });
  await panel(page, 'Position limits').getByRole('combobox').waitFor();
  await verdict(page, 'Not known yet');

  answer = (route) => route.continue();
  held.forEach(answer);
  await verdict(page, 'Within every limit');

  answer = (route) => route.fulfill({ status: 502, body: 'Bad gateway' });
  await verdict(page, 'Not known: the figures could not be read');
  await page.getByRole('alert').filter({ hasText: 'HTTP 502' }).first().waitFor();
});

test('an empty book and a missing delta are not called clear', async () => {
  const service = await start();
  const page = await open(`${service.url}/#key=${service.key}`);
  await verdict(page, 'Nothing to check');
  await service.record(fill('A1', 'HSI26000C6', 20_000));
  await verdict(page, '1 limit cannot be called clear');
  await expectRows(page, 'Position limits', [
    having('? Unknown', '0 to 20,000', expect.stringContaining('Missing delta')),
  ]);
});
