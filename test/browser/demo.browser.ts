import { readFileSync } from 'node:fs';
import { scratchFolder, serve } from '../cli/processes';
import { fill, type ApiClient } from '../support/client';
import { eventually } from '../support/eventually';
import { browserForTests, button, panel } from './chromium';
import { EXAMPLES } from './examples';

const open = browserForTests();

/** Each screen's address, and something that the demo book puts on it. */
const SCREENS = {
  '': [
    'EXAMPLE-CAPITAL',
    'Missing delta',
    'PEAK-TRADING',
    'HARBOUR-MACRO',
    'Shed',
    'capital cures it',
    'SOUTH-AFFILIATE',
    'approved limit of 40,000',
  ],
  parties: ['Alpha Fund (made up)', 'BETA-1'],
  'parties/EXAMPLE-CAPITAL': ['Acknowledge…', 'Projected', 'HSI26000C6', 'Beta Fund (made up)'],
  capital: ['EXAMPLE-CLEARING', 'In grace'],
  'capital/EXAMPLE-CLEARING': ['Scan risk', 'CLEARING-1'],
  market: ['Cooling off'],
  order: ['Quantity'],
  reports: ['Overdue', 'MADE-UP-1'],
  tiers: ['Lowered', 'BETA-FUND'],
  actions: ['XBN → XBA'],
  upload: ['Dry run'],
  jobs: ['Succeeded'],
};

/** One demo serves all the tests, and the first must see it unchanged. */
let api: ApiClient, dashboard: string, explorer: string;
beforeAll(async () => {
  const demo = await serve(['--demo'], { TMPDIR: scratchFolder() });
  [, dashboard, explorer] = await demo.printed(/Dashboard: (\S+)\s+Explorer: +(\S+)/);
  api = demo.api;
});

test('the link that the demo prints opens a book with something on every screen, at any width', async () => {
  for (const width of [1440, 390]) {
    const page = await open(dashboard, { width });
    for (const [path, texts] of Object.entries(SCREENS)) {
      await page.goto(`${api.url}/#/${path}`);
      for (const text of texts) await page.getByRole('main').getByText(text).first().waitFor({ state: 'attached' });
      await page.waitForFunction(() => !document.querySelector('[aria-busy]'));
      const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      expect({ path, overflow, alerts: await page.getByRole('alert').allInnerTexts() }).toEqual({
        path,
        overflow: 0,
        alerts: [],
      });
    }
  }
});

test('a report is downloaded and filed, a tier review adopted, and a corporate action announced and previewed', async () => {
  const page = await open(dashboard);

  await page.goto(`${api.url}/#/reports`);
  const report = page.getByRole('row').filter({ hasText: 'SOUTH-AFFILIATE' }).filter({ hasText: '6 Mar 2026' });
  const [download] = await Promise.all([page.waitForEvent('download'), button(report, 'CSV').click()]);
  expect(download.suggestedFilename()).toMatch(/\.csv$/);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/SOUTH-AFFILIATE.*520/);
  await button(report, 'Mark filed…').click();
  await page.getByLabel('Filing reference').fill('MADE-UP-2');
  await button(report, 'Mark filed').click();
  await report.getByText('MADE-UP-2 Late').waitFor();

  await page.goto(`${api.url}/#/tiers`);
  await button(page, 'Preview').click();
  await panel(page, 'Result').getByText('ZQA').first().waitFor();
  await button(page, 'Adopt these limits…').click();
  await button(page, 'Adopt these limits').click();
  await eventually(async () =>
    expect(await api.list('tierReviews', 'adoptedBy')).toContainEqual({ adoptedBy: 'admin' }),
  );

  await page.goto(`${api.url}/#/actions`);
  const terms = {
    'Stock code': '99001',
    'Ex-date': '2026-04-21',
    'New shares': '1',
    'Held shares': '4',
    'Option roots': 'ZQA=ZQC',
  };
  for (const [label, text] of Object.entries(terms)) await page.getByLabel(label).fill(text);
  await button(page, 'Announce').click();
  await button(page.getByRole('row').filter({ hasText: 'ZQA → ZQC' }), 'Preview').click();
  // A bonus of 1 for 4 has a ratio of 0.8, so the strike of 50 becomes 40.
  await panel(page, 'Result').getByText(/ZQC40/).first().waitFor();
});

test('the explorer runs its examples, a subscription among them, with its own workers and fonts', async () => {
  for (const { name, query } of EXAMPLES.filter(({ query }) => !/^subscription/m.test(query)))
    expect({ name, errors: (await api.request(query)).errors }).toEqual({ name });

  const page = await open(explorer);
  const result = page.locator('.result-window');
  const run = () => button(page, 'Run operation').click();
  await page.getByText('WORST_FIRST').first().waitFor();
  await run();
  await result.getByText('"limitUsages"').waitFor();
  await eventually(() =>
    expect(page.workers().map((worker) => worker.url())).toContainEqual(
      expect.stringContaining('/assets/graphql.worker'),
    ),
  );

  await page.getByRole('button', { name: 'Events', exact: true }).click();
  await page.getByText('subscription').first().waitFor();
  await run();
  await result.getByText('"breachEvents"').waitFor();
  await api.record(fill('EXPLORED', 'HSIH6', 16_000));
  await result.getByText('EXPLORED').first().waitFor();
});
