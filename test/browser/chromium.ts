import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContext, type Page } from 'playwright-core';
import { eventually } from '../support/eventually';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const PATIENCE_MS = 60_000;

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found =
    process.env.TEST_CHROMIUM || NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error('No Chromium is on the PATH. Install it, or give its path as TEST_CHROMIUM.');
  return found;
}

/** Gives a way to open pages. Every test fails if its page throws, breaks its policy, or asks another origin. */
export function browserForTests() {
  let browser: Browser;
  const contexts: BrowserContext[] = [];
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  });
  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url: string, { width = 1440, prepare = async (_page: Page): Promise<unknown> => null } = {}) => {
    // Far from Hong Kong, so that a time in the browser's own zone would show.
    const context = await browser.newContext({ viewport: { width, height: 900 }, timezoneId: 'America/New_York' });
    contexts.push(context);
    context.setDefaultTimeout(PATIENCE_MS);
    const watch = (asked: string) => {
      const { protocol, host, search } = new URL(asked);
      if (/^(http|ws)/.test(protocol) && host !== new URL(url).host) faults.push(`Left the origin: ${asked}`);
      if (/key/i.test(search)) faults.push(`A key in a query: ${asked}`);
    };
    context.on('request', (request) => watch(request.url()));
    const page = await context.newPage();
    page.on('websocket', (socket) => watch(socket.url()));
    page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    await prepare(page);
    await page.goto(url);
    return page;
  };
}

export const panel = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

export const button = (within: Pick<Page, 'getByRole'>, name: string) =>
  within.getByRole('button', { name, exact: true });

export const verdict = (page: Page, text: string) =>
  panel(page, 'Standing').getByRole('heading', { name: text }).waitFor();

/** Waits for a panel's table to match. Each row is the text of its cells. */
export function expectRows(page: Page, name: string, expected: unknown[]) {
  return eventually(async () => {
    const rows = await panel(page, name)
      .locator('tbody tr')
      .evaluateAll((rows) =>
        JSON.stringify(rows.map((row) => [...row.children].map((cell) => cell.textContent.trim()))),
      );
    expect(JSON.parse(rows)).toEqual(expected);
  });
}

/** A row that has these cells, among others. */
export const having = (...cells: unknown[]) => expect.arrayContaining(cells);
