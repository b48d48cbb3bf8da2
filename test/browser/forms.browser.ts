import { fill } from '../support/client';
import { startService, type Service } from '../support/service';
import { browserForTests, button, expectRows, having, panel, verdict } from './chromium';

const MARKUP = '<img src=x onerror=alert(1)><b>Fund</b>';

const open = browserForTests();
let service: Service;

beforeAll(async () => {
  service = await startService();
  await service.load('parties', `party,name,controlled_by\nFUND,${MARKUP},MANAGER`);
  await service.load('accounts', 'account,party\nA1,FUND\nB1,OTHER');
  await service.record(fill('A1', 'HSIH6', 14_000), fill('B1', 'HSIH6', 16_000));
});

async function visit(screen: string, { url, key }: { url: string; key: string } = service) {
  const page = await open(`${url}/#key=${key}`);
  await page.getByRole('navigation').getByRole('link', { name: screen }).click();
  return page;
}

const csv = (text: string) => ({ name: 'book.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });

test('an upload lists its bad rows, changes nothing in a dry run, and then runs', async () => {
  const page = await visit('Upload');
  const file = page.locator('input[type=file]');
  await file.setInputFiles(csv('account,series,net\nU1,HSIH6,12\nU1,HHIH6,many'));
  await button(page, 'Import').click();
  await expectRows(page, 'Result', [['✕ Error', '3', expect.stringContaining('many')]]);

  await file.setInputFiles(csv('account,series,net\nU1,HSIH6,12'));
  await button(page, 'Dry run').click();
  await page.getByText('This was a dry run').waitFor();
  await expect(service.positions('account: "U1"')).rejects.toThrow(/No account/);

  await page.getByLabel('Or its time').fill('2026-03-10T09:45');
  await button(page, 'Import').click();
  await panel(page, 'Result').getByText('2026-03-10T09:45:00.000+08:00').waitFor();
  await panel(page, 'Result').getByRole('status').filter({ hasText: 'Succeeded', hasNotText: 'Dry run' }).waitFor();
  expect(await service.positions('account: "U1"')).toEqual([{ account: 'U1', series: 'HSIH6', long: 12, short: 0 }]);
});

test('an order is checked, and its verdict goes as soon as the order is changed', async () => {
  const page = await visit('Order check');
  await page.getByLabel('Account', { exact: true }).fill('A1');
  await page.getByLabel('Series').fill('HSIH6');
  await page.getByLabel('Quantity').fill('1000');
  await page.keyboard.press('Enter');
  await panel(page, 'Verdict').getByText('Allowed').waitFor();

  await page.getByLabel('Quantity').fill('1001');
  await panel(page, 'Verdict').waitFor({ state: 'detached' });
  await page.keyboard.press('Enter');
  await expectRows(
    page,
    'Verdict',
    ['FUND', 'MANAGER'].map((party) => having('✕ Fails', party, '15,001', '1,000')),
  );
});

test('a name that holds markup stays text', async () => {
  const page = await visit('Parties');
  await page.getByLabel('Code or name').fill('onerror');
  await expectRows(page, 'Parties', [['FUND', MARKUP]]);
  await panel(page, 'Parties').getByRole('link', { name: 'FUND' }).click();
  await panel(page, 'Control').getByRole('link', { name: 'MANAGER' }).click();
  await panel(page, 'Control').getByText(MARKUP).waitFor();
  expect(await page.locator('img').count()).toBe(0);
});

test('a long list is paged and searched by the service', async () => {
  const codes = Array.from({ length: 60 }, (_, index) => `LIST-${100 + index}`);
  await service.load('accounts', ['account,party', ...codes.map((code) => `${code},LISTED`)].join('\n'));
  const rowsOf = (from: number, to: number) => codes.slice(from, to).map((code) => having(code));
  const page = await visit('Parties');
  await page.getByLabel('Code or name').fill('list-');
  await expectRows(page, 'Accounts', rowsOf(0, 25));
  await button(panel(page, 'Accounts'), 'Next').click();
  await expectRows(page, 'Accounts', rowsOf(25, 50));
  await page.getByLabel('Code or name').fill('list-15');
  await expectRows(page, 'Accounts', rowsOf(50, 60));
});

test('the chart of a party with thousands of positions is drawn only on request', async () => {
  const codes = Array.from({ length: 2001 }, (_, index) => `MANY-${index}`);
  await service.load('accounts', ['account,party', ...codes.map((code) => `${code},VAST`)].join('\n'));
  await service.record(...codes.map((code) => fill(code, 'HSIH6', 1)));
  const page = await visit('Parties');
  await page.goto(`${service.url}/#/parties/VAST`);
  const chart = panel(page, 'Past and projected usage');
  await chart.getByText('replays 2,001 positions').waitFor();
  await button(chart, 'Draw it').click();
  await chart.getByText('The same as a table').click();
  await chart.getByRole('cell', { name: '2,001' }).first().waitFor();
});

test('a job is cancelled and retried', async () => {
  const idle = await startService({ workers: false });
  await idle.change('jobEnqueue(kind: "REEVALUATION")');
  const page = await visit('Jobs', idle);
  await button(page, 'Cancel').click();
  await expectRows(page, 'Newest first', [having('• Cancelled', 'Reevaluation')]);
  await button(page, 'Retry').click();
  await expectRows(page, 'Newest first', [having('• Queued', 'Reevaluation')]);
});

test('a confined viewer signs in by the form, is offered no change, and is signed out by a revocation', async () => {
  const viewer = await service.withKey('VIEWER', ['OTHER']);
  const page = await open(service.url);
  const signIn = async (key: string) => {
    await page.getByLabel('API key').fill(key);
    await button(page, 'Sign in').click();
  };
  await signIn('not-a-key');
  await page.getByRole('alert').filter({ hasText: 'refused the key' }).waitFor();

  await signIn(viewer.key);
  await verdict(page, '1 limit is in breach');
  await page.getByLabel('Show').selectOption('ALL');
  await expectRows(page, 'Position limits', [having('OTHER')]);
  expect(await page.getByRole('alert').allInnerTexts()).toEqual([]);
  expect(await page.getByRole('navigation').innerText()).not.toContain('Upload');
  await panel(page, 'Position limits').getByRole('link', { name: 'OTHER' }).click();
  await expectRows(page, 'Breaches', [having('✕ Open', 'Not yet')]);

  await service.change(`apiKeyRevoke(id: "${viewer.keyId}")`);
  await button(page, 'Sign in').waitFor();
  expect(await page.evaluate('sessionStorage.getItem("headroom.key")')).toBeNull();
});
