import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContext, type BrowserContextOptions, type Page } from 'playwright-core';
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

interface Visit {
  width?: number;
  /** What to answer when the browser asks for one. */
  password?: string;
  prepare?: (page: Page) => Promise<unknown>;
}

/**
 * Gives a way to open pages. Every test fails if its page throws, breaks its policy, or asks another origin. A window
 * costs four times what a tab does, and the pages store nothing that outlives a tab, so they share one.
 */
export function browserForTests() {
  let browser: Browser;
  let shared: Promise<BrowserContext> | undefined;
  const opened: (Page | BrowserContext)[] = [];
  const hosts = new Set<string>();
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  });
  afterEach(async () => {
    for (const each of opened.splice(0)) await each.close();
    hosts.clear();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  function watch(asked: string) {
    const { protocol, host, search } = new URL(asked);
    if (/^(http|ws)/.test(protocol) && !hosts.has(host)) faults.push(`Left the origin: ${asked}`);
    if (/key/i.test(search)) faults.push(`A key in a query: ${asked}`);
  }

  async function newWindow(options: BrowserContextOptions = {}) {
    // Far from Hong Kong, so that a time in the browser's own zone would show.
    const context = await browser.newContext({ ...options, timezoneId: 'America/New_York' });
    context.setDefaultTimeout(PATIENCE_MS);
    return context.on('request', (request) => watch(request.url()));
  }

  /** A blank tab keeps it open between tests. */
  async function sharedWindow() {
    const context = await newWindow();
    await context.newPage();
    return context;
  }

  async function newTab(password?: string) {
    if (!password) return (await (shared ??= sharedWindow())).newPage();
    // A window remembers its password.
    const context = await newWindow({ httpCredentials: { username: 'anyone', password } });
    opened.push(context);
    return context.newPage();
  }

  return async (url: string, { width = 1440, password, prepare }: Visit = {}) => {
    const page = await newTab(password);
    opened.push(page);
    hosts.add(new URL(url).host);
    page.on('websocket', (socket) => watch(socket.url()));
    page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    await page.setViewportSize({ width, height: 900 });
    await prepare?.(page);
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
