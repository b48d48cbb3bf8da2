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

/** The demo's book, and then what the demo does not show. All of it is made up. */
export async function fillBook(client: ServiceClient, lifetime: Lifetime): Promise<void> {
  const succeed = async (id: string): Promise<void> => {
    const { state, error } = await waitForJob(client, id);
    if (state !== 'SUCCEEDED') throw new Error(`A job of the fixture ended as ${state}: ${error}`);
  };
  await runDemo(client, lifetime);
  for (const [kind, lines] of Object.entries(FILES)) await succeed(await client.upload(kind, lines.join('\n')));
  for (const change of CHANGES) await client.mutate(`mutation { ${change} { errors { message } } }`);
  // A failed import keeps its upload.
  await waitForJob(client, await client.upload('positions', 'account,series,net\nKEPT-1,HSI26000Y6,1'));
}
