import type { ApiClient } from '../support/client';
import { ACCOUNTS, SERIES } from '../support/model';
import { orderSystem } from '../support/orders';
import type { Deployment } from './deployment';
import { HSCEI, HSTECH, PARTIES_ABOVE } from './firm';
import type { Random } from './random';
import type { Referee } from './referee';

export interface Fill {
  id: string;
  account: string;
  series: string;
  side: string;
  quantity: number;
  orderId?: string;
}

/** A reservation that was granted. It surely held its room from `from`, the answer, to `to`, when it was let go. */
export interface Hold {
  orderId: string;
  quantity: number;
  filled: number;
  from: number;
  to: number;
}

const NET_ACCOUNTS = Object.keys(PARTIES_ABOVE);
const JOB_KINDS = ['RECONCILIATION', 'REPORT_DEADLINES', 'REMEDIAL_DEADLINE'];
const FILE_COLUMNS = ['id', 'account', 'series', 'side', 'quantity'];

/** The callers, and the history of what the service acknowledged to them. Each repeats a call until it is answered. */
export class Load {
  readonly fills: Fill[] = [];
  readonly busted = new Set<string>();
  readonly holds: Hold[] = [];
  /** The number of fills in each file, by its name. */
  readonly files = new Map<string, number>();
  readonly jobIds: string[] = [];
  private readonly steps: (() => Promise<void>)[];
  private running: Promise<void>[] = [];
  private stopping = false;
  private ids = 0;

  constructor(
    private readonly deployment: Deployment,
    private readonly referee: Referee,
    random: Random,
  ) {
    const several = (count: number, name: string) =>
      Array.from({ length: count }, (_, index) => random.stream(`${name} ${index}`));
    this.steps = [
      ...several(2, 'HSI').map((own) => this.trader(own, Object.keys(ACCOUNTS), Object.keys(SERIES), 0.1)),
      ...several(2, 'HSTECH').map((own) => this.trader(own, NET_ACCOUNTS, [HSTECH.series], 0)),
      ...several(4, 'orders').map((own) => () => this.workOrder(own)),
      this.operator(random.stream('jobs')),
    ];
  }

  start() {
    this.stopping = false;
    this.running = this.steps.map(async (step) => {
      try {
        while (!this.stopping) await step();
      } catch (error) {
        this.referee.abandon(error);
      }
    });
  }

  /** Each caller first finishes what it began, so no call's outcome is left in doubt. */
  async stop() {
    this.stopping = true;
    await Promise.all(this.running);
  }

  /** A negative quantity sells. */
  newFill(account: string, series: string, quantity: number, prefix = 'fill'): Fill {
    const side = quantity < 0 ? 'SELL' : 'BUY';
    return { id: `${prefix}-${++this.ids}`, account, series, side, quantity: Math.abs(quantity) };
  }

  async record(fills: Fill[]) {
    this.acknowledge(fills, await this.deployment.insist((client) => client.record(...fills)));
  }

  /** One attempt, on one API. False if it failed, and the fills must then be sent again. */
  async tryToRecord(client: ApiClient, fills: Fill[]) {
    const results = await client.record(...fills).catch(() => null);
    if (results) this.acknowledge(fills, results);
    return results !== null;
  }

  private acknowledge(fills: Fill[], results: { id: string; outcome: string }[]) {
    for (const { id, outcome } of results) {
      if (outcome === 'DUPLICATE') this.referee.count('fills whose first answer was lost');
      else this.referee.expect('fills', `The outcome of ${id}`, outcome, 'RECORDED');
    }
    this.fills.push(...fills);
  }

  /** Its trades lean back toward flat, so that the exposures keep crossing their limits. */
  private trades(random: Random, accounts: string[], series: string[]) {
    const nets = new Map<string, number>();
    return (count: number) =>
      Array.from({ length: count }, () => {
        const [account, name] = [random.pick(accounts), random.pick(series)];
        const net = nets.get(account + name) ?? 0;
        const quantity = random.between(1, 12_000) * (random.fraction() < 0.5 - net / 50_000 ? 1 : -1);
        nets.set(account + name, net + quantity);
        return this.newFill(account, name, quantity);
      });
  }

  private trader(random: Random, accounts: string[], series: string[], bustShare: number) {
    const next = this.trades(random, accounts, series);
    const own: Fill[] = [];
    return async () => {
      const fills = next(random.between(1, 5));
      await this.record(fills);
      own.push(...fills);
      if (random.fraction() < bustShare) {
        const { id } = random.pick(own);
        const { errors } = await this.deployment.insist((client) => client.attempt(`fillBust(id: "${id}")`));
        this.referee.expect('fills', `The errors in busting ${id}`, errors, []);
        this.busted.add(id);
      }
      await this.referee.sleep(random.between(0, 400));
    };
  }

  /** Reserves, fills a part, releases and sells back. Any three such orders are more than the limit has room for. */
  private async workOrder(random: Random) {
    const { deployment, referee } = this;
    const [orderId, account] = [`order-${++this.ids}`, random.pick(NET_ACCOUNTS)];
    const [quantity, filled] = [random.between(8000, 11_900), random.pick([0, random.between(1, 4000)])];
    const restMs = random.between(200, 900);
    const order = { account, series: HSCEI.series, side: 'BUY', quantity, expiresAt: '2026-03-20T12:00:00+08:00' };
    const { reservation, verdict } = await deployment.insist((client) => orderSystem(client).reserve(orderId, order));
    if (!reservation) {
      const reasons = new Set(verdict?.reasons.map(({ code }) => code));
      referee.expect('reservations', `Why ${orderId} was refused`, [...reasons], ['LIMIT_EXCEEDED']);
      referee.count('reservations refused');
      return referee.sleep(restMs);
    }
    const from = performance.now();
    if (filled > 0) await this.record([{ ...this.newFill(account, HSCEI.series, filled), orderId }]);
    await referee.sleep(restMs);
    this.holds.push({ orderId, quantity, filled, from, to: performance.now() });
    const { errors } = await deployment.insist((client) => orderSystem(client).release(orderId));
    referee.expect('reservations', `The errors in releasing ${orderId}`, errors, []);
    if (filled > 0) await this.record([this.newFill(account, HSCEI.series, -filled)]);
  }

  /** Posts files of fills, and asks for jobs that must change nothing however often they run. */
  private operator(random: Random) {
    const next = this.trades(random, Object.keys(ACCOUNTS), Object.keys(SERIES));
    return async () => {
      const [name, fills] = [`file-${++this.ids}.csv`, next(random.between(1, 20))];
      const file = [FILE_COLUMNS, ...fills.map((fill) => FILE_COLUMNS.map((column) => fill[column]))].join('\n');
      this.jobIds.push(await this.deployment.insist((client) => client.submit('fills', file, { name })));
      this.files.set(name, fills.length);
      this.fills.push(...fills);
      const enqueue = `jobEnqueue(kind: "${random.pick(JOB_KINDS)}")`;
      this.jobIds.push((await this.deployment.insist((client) => client.change(enqueue, 'job { id }'))).job.id);
      await this.referee.sleep(random.between(400, 1200));
    };
  }
}
