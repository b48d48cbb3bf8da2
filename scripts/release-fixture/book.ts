import { runDemo } from '../../src/cli/demo/demo';
import type { ServiceClient } from '../../src/cli/client/service-client';
import { waitForJob } from '../../src/cli/client/jobs';
import type { Lifetime } from '../../src/runtime/lifetime';

const CHANGES = [
  'apiKeyCreate(input: { name: "made-up-viewer", role: VIEWER, parties: ["ALPHA-FUND"] })',
  'capitalSettingsSet(input: { apportionmentCutOff: "15:00" })',
  'marketStateRecord(input: { series: "HHIH6", phase: PRE_OPEN_ALLOCATION, at: "2026-03-10T09:09:30+08:00" })',
  'ruleFileSet(name: "made-up", content: "calendar: { days: { 2026-08-14: weather_closed } }")',
  'accountSet(input: { code: "KEPT-1", party: "BETA-FUND" })',
  'fillBust(id: "kept-1", reason: "Made up:\\ta tab, a \\\\, a\\nnew line and 恒生")',
  'fillCorrect(id: "kept-2", replacement: { id: "kept-3", account: "KEPT-1", series: "HHIM6", side: SELL, quantity: 4 })',
];

const FILES = {
  parties: ['party,name', 'KEPT-FUND,Kept Fund (made up)'],
  accounts: ['account,party', 'KEPT-1,KEPT-FUND'],
  securities: ['stock_code,spread_table,name', '99901,A,Kept Holdings (made up)'],
  fills: [
    'id,account,series,side,quantity,executed_at',
    'kept-1,KEPT-1,HHIM6,BUY,2,2026-03-10T09:30:00+08:00',
    'kept-2,KEPT-1,HHIM6,SELL,3,2026-03-10T09:31:00+08:00',
  ],
};

/** The afternoon before the demo, when the option of `holdExpiringOption` has an hour to run. */
export const EVE = new Date('2026-03-09T15:00:00+08:00');

const MADE_UP = 'confidence: assumed, source: Made up';
const OPTION_ON_FUTURES = `families: { HSI: { roots: { ZQF: {
  name: Futures options (made up), contracts: [OPTIONS],
  exercise: { into: HSI, fromDelta: 0.5, ${MADE_UP} },
  weight: [{ from: 2018-01-01, value: 1, ${MADE_UP} }],
  reportingLevel: [{ from: 2018-01-01, value: 500, ${MADE_UP} }] } } } }`;

async function change(client: ServiceClient, changes: readonly string[]): Promise<void> {
  for (const each of changes) await client.mutate(`mutation { ${each} { errors { message } } }`);
}

async function buy(client: ServiceClient, id: string, series: string, executedAt: string): Promise<void> {
  const fill = `id: "${id}", account: "KEPT-2", series: "${series}", side: BUY, quantity: 2, executedAt: "${executedAt}"`;
  const { results } = await client.query<{ results: { outcome: string }[] }>(
    `mutation { fillsRecord(fills: [{ ${fill} }]) { results { outcome } } }`,
  );
  if (results[0]?.outcome !== 'RECORDED') throw new Error(`The fixture's fill ${id} was not recorded`);
}

/** The futures that it is expected to become never arrive. */
export async function holdExpiringOption(client: ServiceClient): Promise<void> {
  await change(client, [
    `ruleFileSet(name: "made-up-root", content: ${JSON.stringify(OPTION_ON_FUTURES)})`,
    'partySet(input: { code: "KEPT-DESK" })',
    'accountSet(input: { code: "KEPT-2", party: "KEPT-DESK" })',
  ]);
  await buy(client, 'kept-option', 'ZQF25000C6W09', '2026-03-09T14:00:00+08:00');
}

/** It changes the last close. */
export function tradeLate(client: ServiceClient): Promise<void> {
  return buy(client, 'kept-late', 'HHIH6', '2026-03-09T14:30:00+08:00');
}

export function tradeToday(client: ServiceClient): Promise<void> {
  return buy(client, 'kept-last', 'HHIH6', '2026-03-10T09:45:00+08:00');
}

/** The demo's book, and then what the demo does not show. All of it is made up. */
export async function fillBook(client: ServiceClient, lifetime: Lifetime): Promise<void> {
  const succeed = async (id: string): Promise<void> => {
    const { state, error } = await waitForJob(client, id);
    if (state !== 'SUCCEEDED') throw new Error(`A job of the fixture ended as ${state}: ${error}`);
  };
  await runDemo(client, lifetime);
  for (const [kind, lines] of Object.entries(FILES)) await succeed(await client.upload(kind, lines.join('\n')));
  await change(client, CHANGES);
  // A failed import keeps its upload.
  await waitForJob(client, await client.upload('positions', 'account,series,net\nKEPT-1,HSI26000Y6,1'));
}
