import { Command, InvalidArgumentError, Option } from 'commander';
import { runTrial, type Plan } from './run';
import { SABOTAGES } from './sabotage';

/** A longer run would carry the service's clock past the deadlines that it means to cross one at a time. */
const MAX_FAULTS = 300;
const BACKENDS = ['postgres', 'redis'] as const;

const upTo = (most: number) => (text: string) => {
  if (!/^\d+$/.test(text) || Number(text) > most) throw new InvalidArgumentError(`Give a whole number up to ${most}.`);
  return Number(text);
};

const options = new Command('npm run test:faults --')
  .description('Runs the service under load and faults, and checks its guarantees.')
  .option('--seed <number>', 'decides the faults, their order and the load', upTo(2 ** 32), 1)
  .option(
    '--faults <count>',
    'how many on each back end (default: each kind once, on one or the other)',
    upTo(MAX_FAULTS),
  )
  .addOption(new Option('--backend <name>', 'only this queue back end').choices(BACKENDS))
  .addOption(
    new Option('--sabotage <name>', 'only break a guarantee, and expect that to be found').choices([
      ...Object.keys(SABOTAGES),
      'all',
    ]),
  )
  .parse()
  .opts();

function plans(): Plan[] {
  const { seed, faults, backend, sabotage } = options;
  const sabotaged = (name: string) => ({ seed, backend: backend ?? 'postgres', sabotage: name });
  if (sabotage) return (sabotage === 'all' ? Object.keys(SABOTAGES) : [sabotage]).map(sabotaged);
  if (backend) return [{ seed, faults, backend }];
  return [...BACKENDS.map((each) => ({ seed, faults, backend: each })), sabotaged('unordered-events')];
}

async function main() {
  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interrupted.abort());
  // The servers would outlive this process, so even a closed pipe must end the trials in order.
  process.on('uncaughtException', (error) => {
    if (!interrupted.signal.aborted) console.error(error);
    interrupted.abort();
  });
  const waiting = plans();
  let failed = false;
  const takeTurns = async () => {
    for (let plan; !interrupted.signal.aborted && (plan = waiting.shift());)
      if (!(await runTrial(plan, interrupted.signal))) failed = true;
  };
  // A trial spends much of its time waiting out a fault, so two share the machine well.
  await Promise.all([takeTurns(), takeTurns()]);
  process.exit(failed || interrupted.signal.aborted ? 1 : 0);
}

void main();
