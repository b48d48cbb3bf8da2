import { setTimeout } from 'node:timers/promises';
import { Rulebook } from '../../domain/rules/rulebook';
import { linearLosses, writeRiskParameters } from '../../files/risk-parameters/writer';
import { readRules } from '../../files/rule-files';
import type { Scene, Stage } from './stage';

const CLEARER = 'EXAMPLE-CLEARING';
const LAST_CLOSE = '2026-03-09';
const YESTERDAY = { executedAt: `${LAST_CLOSE}T15:00:00+08:00` };
const POLL_MS = 200;

/** Made up: each root's loss on a full fall of the market. */
const SCAN_RANGES: Record<string, number> = { HSI: 99_000, HHI: 36_000, HTI: 27_000 };

/** A made-up array for every series that the demo holds, so that no participant is left unknown for want of one. */
async function loadRiskFile(stage: Stage): Promise<void> {
  const { nodes } = await stage.client.query<{
    nodes: { series: { name: string; root: string; right: string | null } }[];
  }>('{ positions(first: 1000) { nodes { series { name root right } } } }');
  const held = [...new Map(nodes.map(({ series }) => [series.name, series])).values()];
  const commodities = [...new Set(held.map(({ root }) => root))].map((code) => ({
    code,
    spreads: [{ rate: 9000 }],
    series: held
      .filter(({ root }) => root === code)
      .map(({ name, right }) => {
        const delta = right === null ? 1 : right === 'CALL' ? 0.5 : -0.25;
        return { name, losses: linearLosses((SCAN_RANGES[code] ?? 6000) * delta), delta: String(delta), price: 600 };
      }),
  }));
  const file = writeRiskParameters({ date: LAST_CLOSE, commodities }, new Rulebook(readRules()));
  await stage.load('risk-parameters', [file]);
}

async function waitForMargins(stage: Stage): Promise<void> {
  const query = `{ participant(code: "${CLEARER}") { upToDate } }`;
  while (!(await stage.client.query<{ upToDate: boolean }>(query)).upToDate) await setTimeout(POLL_MS);
  await stage.catchUp();
}

const watchCapital: Scene = async (stage) => {
  await stage.say(
    `${CLEARER} is a made-up clearing participant, with HK$10m of capital and so a net margin limit of HK$30m.\n` +
      "Loading last night's closing book and a made-up risk parameter file. It has paid the additional margin…",
  );
  await stage.load('parties', ['party,name', `${CLEARER},Example Clearing (made up)`]);
  await stage.load('accounts', ['account,party,kind,participant', `CLEARING-1,${CLEARER},HOUSE,${CLEARER}`]);
  await stage.trade({ account: 'CLEARING-1', series: 'HSIH6', side: 'BUY', quantity: 340, ...YESTERDAY });
  await loadRiskFile(stage);
  for (const figures of [
    'liquidCapital: "5000000000"',
    `participant: "${CLEARER}", liquidCapital: "10000000", additionalMarginPaid: "1000000"`,
  ]) {
    await stage.client.mutate(
      `mutation { capitalSet(input: { ${figures}, effectiveFrom: "${LAST_CLOSE}" }) { errors { message } } }`,
    );
  }
  await waitForMargins(stage);
};

export const capitalScenes: readonly Scene[] = [watchCapital];
