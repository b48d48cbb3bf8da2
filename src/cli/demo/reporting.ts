import { runJob } from './jobs';
import type { Scene, Stage } from './stage';

interface Report {
  readonly id: string;
  readonly tradingDay: string;
  readonly party: { readonly code: string };
  readonly state: string;
}

async function readReports({ client }: Stage): Promise<Report[]> {
  return (await client.query<{ nodes: Report[] }>('{ reports { nodes { id tradingDay party { code } state } } }'))
    .nodes;
}

const reportLargePositions: Scene = async (stage) => {
  await stage.say(
    'Two made-up affiliates have each held over 500 HSCEI futures since Friday, so each must report daily.',
  );
  await stage.load('parties', [
    'party,name',
    'NORTH-AFFILIATE,North Affiliate (made up)',
    'SOUTH-AFFILIATE,South Affiliate (made up)',
  ]);
  await stage.load('accounts', ['account,party', 'NORTH-1,NORTH-AFFILIATE', 'SOUTH-1,SOUTH-AFFILIATE']);
  await stage.load('fills', [
    'id,account,series,side,quantity,executed_at',
    'demo-north,NORTH-1,HHIM6,BUY,650,2026-03-06T11:00:00+08:00',
    'demo-south,SOUTH-1,HHIM6,SELL,520,2026-03-06T14:00:00+08:00',
  ]);
  for (const date of ['2026-03-06', '2026-03-09']) await runJob(stage, 'DAY_CLOSE', { date });
  await runJob(stage, 'REPORT_DEADLINES');

  await stage.say("North's reports are filed. South's are not:");
  const ids = (await readReports(stage)).filter(({ party }) => party.code === 'NORTH-AFFILIATE').map(({ id }) => id);
  await stage.client.mutate(
    'mutation($input: ReportsFileInput!) { reportsFile(input: $input) { errors { message } } }',
    {
      input: { ids, reference: 'MADE-UP-1' },
    },
  );
  for (const { tradingDay, party, state } of await readReports(stage))
    console.log(`  ${tradingDay} ${party.code}: ${state}`);
};

export const reportingScenes: readonly Scene[] = [reportLargePositions];
