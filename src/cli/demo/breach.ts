import { formatTable } from '../table';
import { MANAGER } from './firm';
import type { DemoFill, Scene, Stage } from './stage';

const TRADES: readonly [story: string, fill: DemoFill][] = [
  ['ALPHA-FUND buys 2,500 HSI futures.', { account: 'ALPHA-1', series: 'HSIH6', side: 'BUY', quantity: 2500 }],
  [
    'BETA-FUND buys 4,000 HSI calls, each with a delta of 0.5.',
    { account: 'BETA-1', series: 'HSI26000C6', side: 'BUY', quantity: 4000 },
  ],
  [
    'ALPHA-FUND buys 7,500 Mini-HSI futures, each a fifth of a contract.',
    { account: 'ALPHA-1', series: 'MHIH6', side: 'BUY', quantity: 7500 },
  ],
  [
    'BETA-FUND sells 6,000 HSI puts with a delta of -0.25, which makes it longer still.',
    { account: 'BETA-1', series: 'HSI25000O6', side: 'SELL', quantity: 6000 },
  ],
];

const USAGE = `limitUsages(party: "${MANAGER}", family: "HSI")`;
const BAR_WIDTH = 30;

interface Usage {
  readonly exposure: string;
  readonly limit: string;
  readonly headroom: string;
  readonly status: string;
}

interface Contribution {
  readonly position: { readonly account: { readonly code: string }; readonly series: { readonly name: string } };
  readonly arithmetic: string;
}

interface Explanation {
  readonly rule: string;
  readonly effectiveFrom: string;
  readonly source: string;
  readonly confidence: string;
  readonly arithmetic: string;
  readonly contributions: { readonly nodes: Contribution[] };
}

export const tradeIntoBreach: Scene = async (stage) => {
  await stage.say('The morning opens. Lines that start with >> come from the breachEvents subscription.');
  await showUsage(stage);
  for (const [story, fill] of TRADES) {
    await stage.say(story);
    await stage.trade(fill);
    await showUsage(stage);
  }
  await stage.say('Neither fund is over the limit alone. The service explains the figure:');
  await showExplanation(stage);
};

async function showUsage({ client }: Stage): Promise<void> {
  const { nodes } = await client.query<{ nodes: Usage[] }>(`{ ${USAGE} { nodes { exposure limit headroom status } } }`);
  for (const { exposure, limit, headroom, status } of nodes) {
    const used = Math.min(BAR_WIDTH, Math.floor((BAR_WIDTH * Math.abs(Number(exposure))) / Number(limit)));
    const bar = '#'.repeat(used).padEnd(BAR_WIDTH, '.');
    console.log(`  ${MANAGER} HSI [${bar}] ${exposure} of ${limit}, headroom ${headroom}: ${status}`);
  }
}

async function showExplanation({ client }: Stage): Promise<void> {
  const { nodes } = await client.query<{ nodes: { explanation: Explanation }[] }>(
    `{ ${USAGE} { nodes { explanation {
      rule effectiveFrom source confidence arithmetic
      contributions { nodes { position { account { code } series { name } } arithmetic } }
    } } } }`,
  );
  for (const { explanation } of nodes) {
    const { rule, effectiveFrom, source, confidence, arithmetic, contributions } = explanation;
    const table = formatTable<Contribution>(
      [
        { heading: 'Account', text: ({ position }) => position.account.code },
        { heading: 'Series', text: ({ position }) => position.series.name },
        { heading: 'Counts as', text: (contribution) => contribution.arithmetic },
      ],
      contributions.nodes,
    );
    const provenance = `In force from ${effectiveFrom}. Source (${confidence.toLowerCase()}): ${source}`;
    console.log([table, arithmetic, rule, provenance].join('\n').replace(/^/gm, '  '));
  }
}
