import { Command, InvalidArgumentError } from 'commander';
import { Bench } from './harness/bench';
import { describeMachine, tableOf } from './harness/report';
import type { Figure, Scenario } from './harness/scenario';
import { scenarios } from './scenarios';

const NAMES = scenarios.map(({ name }) => name).join(', ');
const MIN_POSITIONS = 1000;

function parseScenarios(text: string): Scenario[] {
  const names = text.split(',');
  const unknown = names.find((name) => !scenarios.some((scenario) => scenario.name === name));
  if (unknown !== undefined) throw new InvalidArgumentError(`"${unknown}" is not one of ${NAMES}.`);
  return scenarios.filter(({ name }) => names.includes(name));
}

function parsePositions(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= MIN_POSITIONS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${MIN_POSITIONS} up.`);
}

async function run({ only = scenarios, positions }: { only?: readonly Scenario[]; positions: number }): Promise<void> {
  const bench = new Bench(positions);
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => void bench.close().then(() => process.exit(1)));
  try {
    const figures: Figure[] = [];
    for (const scenario of only) {
      console.error(`${process.uptime().toFixed(0).padStart(4)} s  ${scenario.name}`);
      figures.push(...(await scenario.run(bench)));
    }
    await (await bench.firm()).verify();
    console.log(`\n${tableOf(figures)}\n`);
    console.log(`A made-up book of ${positions.toLocaleString('en')} positions. Every answer matched the model.`);
    console.log(describeMachine((await bench.postgres()).version));
  } finally {
    await bench.close();
  }
}

void new Command('bench')
  .description('measure the service beside its baselines, on a made-up book')
  .option('--only <names>', `some of ${NAMES}, with commas between`, parseScenarios)
  .option('--positions <count>', 'the size of the book', parsePositions, 1_000_000)
  .action(run)
  .parseAsync();
