import type { Actor } from '../../domain/access';
import { checkDelta, type Delta } from '../../domain/deltas';
import { atPath, InputError, quoted } from '../../domain/errors';
import { ExposureSheet, type Counting, type SheetEntry } from '../../domain/limits/sheet';
import { Tally } from '../../domain/limits/tally';
import { sameTerms } from '../../domain/limits/terms';
import { LIMIT_STATUSES } from '../../domain/limits/usage';
import { admitOrder, type Order, type OrderRequest } from '../../domain/orders/order';
import {
  compare,
  supposeLimits,
  type Comparison,
  type SupposedLimit,
  type SupposedLimitRequest,
} from '../../domain/orders/supposition';
import { isKeptGross } from '../../domain/parties';
import { applyTrade, checkHolding, FLAT, positionKey, type Position } from '../../domain/positions';
import { Regime } from '../../domain/regime';
import type { Transaction } from '../../store/database';
import { findPositions, readHeldSeries, streamPositions } from '../../store/positions';
import { chunksOf } from '../../store/sql';
import { readPartiesWithUsage, readUsages } from '../../store/usages';
import type { App } from '../app';
import { viewOf, type View } from '../book/book';
import type { DeltaRequest } from '../deltas';
import { PARTIES_AT_A_TIME } from '../limits/posting';
import { pageOf, type Page, type PageRequest } from '../paging';
import { requireParties } from '../parties';

const MAX_SUPPOSITIONS = 10_000;
const MAX_SUPPOSED_LIMITS = 100;

export interface WhatIfRequest extends PageRequest {
  readonly party?: string | null;
  readonly trades?: readonly OrderRequest[] | null;
  readonly deltas?: readonly Omit<DeltaRequest, 'date'>[] | null;
  readonly limits?: readonly SupposedLimitRequest[] | null;
}

export interface WhatIf {
  readonly usages: Page<Comparison>;
  readonly affected: number;
  readonly breachesOpened: number;
  readonly breachesClosed: number;
}

/** Works out only the difference from the kept exposures, on a snapshot that holds up no writer. */
export function whatIf({ book }: App, actor: Actor, request: WhatIfRequest): Promise<WhatIf> {
  return book.read(async (tx, reference) => {
    const view = viewOf(reference, actor);
    const { regime, structure, scope } = view;
    const trades = admitEach('trades', request.trades, (trade) => admitOrder({ ...trade, price: null }, regime, scope));
    const deltas = admitEach('deltas', request.deltas, (delta) => admitDelta(delta, regime));
    const limits = admitEach('limits', request.limits, (limit) => supposeLimits(limit, regime), MAX_SUPPOSED_LIMITS);
    await requireNamedParties(tx, view, request, trades);

    const table = new Map([...regime.deltas, ...deltas.map((delta) => [delta.series, delta] as const)]);
    const supposed = { structure, regime: deltas.length > 0 ? new Regime(regime.rulebook, table, regime.at) : regime };
    const change = new ExposureSheet();
    await postDeltas(tx, change, view, supposed, scope.accountsOf(request.party));
    await postTrades(tx, change, supposed, trades);

    const comparisons = await compareAll(tx, view, change, limits.flat(), scope.partiesOf(request.party));
    const count = (test: (comparison: Comparison) => boolean): number => comparisons.filter(test).length;
    return {
      usages: await pageOf(request, comparisons, worstAfterFirst),
      affected: comparisons.length,
      breachesOpened: count(({ before, after }) => before?.status !== 'BREACH' && after.status === 'BREACH'),
      breachesClosed: count(
        ({ before, after }) => before?.status === 'BREACH' && !['BREACH', 'UNKNOWN'].includes(after.status),
      ),
    };
  });
}

function admitEach<Request, Admitted>(
  name: string,
  requests: readonly Request[] | null | undefined,
  admit: (request: Request) => Admitted,
  most = MAX_SUPPOSITIONS,
): Admitted[] {
  if (!requests) return [];
  if (requests.length > most) throw new InputError(`One call may try ${most} ${name}.`, 'INVALID', [name]);
  return requests.map((request, index) => atPath([name, index], () => admit(request)));
}

function admitDelta(request: Omit<DeltaRequest, 'date'>, regime: Regime): Delta {
  const { key, series } = atPath(['series'], () => regime.profileOfName(request.series));
  return { series: key, date: regime.date, value: atPath(['delta'], () => checkDelta(series, request.delta)) };
}

/** A mistyped party would give an empty answer, which reads as all clear. */
async function requireNamedParties(
  tx: Transaction,
  { scope, structure }: View,
  { party, limits }: WhatIfRequest,
  trades: readonly Order[],
): Promise<void> {
  const trading = new Set(trades.flatMap(({ account }) => structure.partiesAbove(account)));
  const named = [
    [party, ['party']] as const,
    ...(limits ?? []).map((limit, index) => [limit.party, ['limits', index, 'party']] as const),
  ];
  for (const [code, path] of named) {
    if (code != null && !scope.seesParty(code)) {
      throw new InputError(`The party ${quoted(code)} is outside this key's parties.`, 'FORBIDDEN', path);
    }
  }
  await requireParties(
    tx,
    named.filter(([code]) => code != null && !trading.has(code)),
  );
}

async function postDeltas(
  tx: Transaction,
  change: ExposureSheet,
  current: Counting,
  supposed: Counting,
  accounts: readonly string[] | null,
): Promise<void> {
  if (supposed.regime === current.regime) return;
  const series = (await readHeldSeries(tx)).filter(
    (key) => !sameTerms(current.regime.profile(key).terms, supposed.regime.profile(key).terms),
  );
  for await (const positions of streamPositions(tx, { accounts, series })) {
    for (const position of positions) {
      change.remove(position, current);
      change.add(position, supposed);
    }
  }
}

async function postTrades(
  tx: Transaction,
  change: ExposureSheet,
  supposed: Counting,
  trades: readonly Order[],
): Promise<void> {
  const held = new Map<string, Position>(
    (await findPositions(tx, trades)).map((position) => [positionKey(position), position]),
  );
  for (const [index, trade] of trades.entries()) {
    const { account, series } = trade;
    const { name, expired, expiry } = supposed.regime.profile(series);
    if (expired) throw new InputError(`${name} expired on ${expiry?.date}.`, 'INVALID', ['trades', index, 'series']);
    const before = held.get(positionKey(trade)) ?? FLAT;
    const holding = applyTrade(before, trade, isKeptGross(supposed.structure.account(account)));
    const after = { account, series, ...atPath(['trades', index, 'quantity'], () => checkHolding(holding)) };
    held.set(positionKey(trade), after);
    change.move(after, before, supposed);
  }
}

async function compareAll(
  tx: Transaction,
  { schedule }: View,
  change: ExposureSheet,
  limits: readonly SupposedLimit[],
  shown: readonly string[] | null,
): Promise<Comparison[]> {
  const limited = [...new Set(limits.map(({ family }) => family))];
  const families = [...new Set([...limited, ...[...change].map(({ line }) => line.family)])];
  const parties = shown ?? [
    ...new Set([
      ...change.parties,
      ...(limited.length > 0 ? await readPartiesWithUsage(tx, { families: limited }) : []),
    ]),
  ];

  const comparisons: Comparison[] = [];
  for (const some of chunksOf(parties, PARTIES_AT_A_TIME)) {
    const fresh = some.flatMap((party) => change.entriesOf(party)).map((entry) => ({ ...entry, tally: new Tally() }));
    const entries = new Map<string, SheetEntry>();
    for (const entry of [...fresh, ...(await readUsages(tx, { parties: some, families }))]) {
      entries.set(`${entry.line.key} ${entry.party}`, entry);
    }
    for (const entry of entries.values()) {
      comparisons.push(...compare(entry, change.find(entry.party, entry.line)?.tally, limits, schedule));
    }
  }
  return comparisons;
}

function worstAfterFirst({ after: { status, party, line, basis } }: Comparison): string {
  return [LIMIT_STATUSES.indexOf(status), party, line.key, basis].join('\t');
}
