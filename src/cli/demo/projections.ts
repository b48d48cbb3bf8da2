import { formatTable } from '../table';
import { runJob } from './jobs';
import type { Scene } from './stage';

const PARTY = 'HEDGED-FUND';

interface Breach {
  readonly family: { readonly code: string };
  readonly date: string;
  readonly cause: string;
  readonly unwind: string;
}

/** The fund, its fills and its approval are made up. */
const lookAhead: Scene = async (stage) => {
  await stage.say(`${PARTY}, a made-up fund, has built up a hedged HSCEI position over the past week.`);
  await stage.load('accounts', ['account,party', `HEDGED-1,${PARTY}`]);
  await stage.client.mutate(`mutation {
    approvalRecord(input: {
      party: "${PARTY}", family: "HSTECH", limit: 40000, effectiveUntil: "2026-03-18", reference: "MADE-UP-2026-01"
    }) { errors { message } }
  }`);
  await stage.client.mutate(`mutation {
    internalLimitRecord(input: { party: "${PARTY}", family: "HSI", limit: 5000, reference: "Made-up risk policy" }) { errors { message } }
  }`);
  await stage.load('fills', [
    'id,account,series,side,quantity,executed_at',
    'hedged-1,HEDGED-1,HHIM6,BUY,9000,2026-03-02T10:00:00+08:00',
    'hedged-2,HEDGED-1,HHIM6,BUY,8000,2026-03-03T11:00:00+08:00',
    'hedged-3,HEDGED-1,HHIM6,BUY,10000,2026-03-05T10:30:00+08:00',
    'hedged-4,HEDGED-1,HHIH6,SELL,9000,2026-03-05T14:00:00+08:00',
  ]);
  await stage.trade({ account: 'HEDGED-1', series: 'HTIM6', side: 'BUY', quantity: 31_000 });
  await stage.trade({ account: 'HEDGED-1', series: 'HSIM6', side: 'BUY', quantity: 300 });

  await stage.say('It is within every limit today. But its hedge expires, and its HSTECH approval ends:');
  await runJob(stage, 'PROJECTION');
  const { nodes } = await stage.client.query<{ nodes: Breach[] }>(
    `{ projectedBreaches(party: "${PARTY}") { nodes { family { code } date cause unwind } } }`,
  );
  const table = formatTable<Breach>(
    [
      { heading: 'In breach on', text: ({ date }) => date },
      { heading: 'Family', text: ({ family }) => family.code },
      { heading: 'Cause', text: ({ cause }) => cause },
      { heading: 'Unwind', figure: true, text: ({ unwind }) => unwind },
    ],
    nodes,
  );
  console.log(table.replace(/^/gm, '  '));
};

export const projectionScenes: readonly Scene[] = [lookAhead];
