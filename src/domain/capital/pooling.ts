import { entryOf, groupBy } from '../maps';
import { inCents, type Margin } from '../margin/components';
import type { MarginModel } from '../margin/model';
import { grossMargin, netMargin, type Held } from '../margin/pools';
import type { Account, AccountKind, Structure } from '../parties';
import { isFlat, type Position } from '../positions';
import type { SeriesKey } from '../series';
import type { Margins } from './excess';
import { addCount, MarginSum, type MarginSumState } from './margin-sum';
import { RunningMargin } from './running-margin';

export type PoolName = 'HOUSE_POOL' | 'CLIENT_POOL';
/** An account is margined alone, net or gross, or else its positions join a pool that is margined net. */
export type Treatment = 'NET' | 'GROSS' | PoolName;
type Measure = 'gross' | 'net';

/** HKCC Procedures 5.1. */
export const TREATMENTS: Record<AccountKind, Record<Measure, Treatment>> = {
  HOUSE: { gross: 'HOUSE_POOL', net: 'HOUSE_POOL' },
  MARKET_MAKER: { gross: 'NET', net: 'NET' },
  INDIVIDUAL_CLIENT: { gross: 'NET', net: 'CLIENT_POOL' },
  CLIENT_OFFSET_CLAIM: { gross: 'NET', net: 'CLIENT_POOL' },
  OMNIBUS_CLIENT: { gross: 'GROSS', net: 'CLIENT_POOL' },
  SINK: { gross: 'GROSS', net: 'NET' },
};

/** The accounts whose positions offset in the net margin have the same pool. */
export function netPoolOf({ code, kind }: Pick<Account, 'code' | 'kind'>): string {
  const { net } = TREATMENTS[kind];
  return net === 'NET' ? `${net} ${code}` : net;
}

/** One account's positions that HKCC margins, and whose liability they are. */
export interface ClearedAccount {
  readonly account: string;
  readonly participant: string;
  readonly kind: AccountKind;
  readonly held: readonly Held[];
}

/** All that positions are margined under. */
export interface Clearing {
  readonly model: MarginModel;
  readonly structure: Structure;
  readonly defaultParticipant: string;
}

/** `positions` must hold the whole of each account. One with nothing for HKCC to margin is left out. */
export function clearedAccounts(positions: readonly Position[], clearing: Clearing): ClearedAccount[] {
  const { model, structure, defaultParticipant } = clearing;
  const margined = positions.filter((held) => !isFlat(held) && model.contract(held.series) !== 'STOCK_OPTION');
  return [...groupBy(margined, ({ account }) => account)].map(([account, held]) => {
    const { kind, participant } = structure.account(account);
    return { account, kind, participant: participant ?? defaultParticipant, held };
  });
}

/** What an account adds to each measure by itself. Null where it counts through a pool. */
export function marginsAlone({ kind, held }: ClearedAccount, model: MarginModel): Record<Measure, Margin | null> {
  const alone = (treatment: Treatment): Margin | null =>
    treatment === 'NET' ? netMargin(held, model) : treatment === 'GROSS' ? grossMargin(held, model) : null;
  const treatments = TREATMENTS[kind];
  const gross = alone(treatments.gross);
  return { gross, net: treatments.net === treatments.gross ? gross : alone(treatments.net) };
}

export interface ParticipantMargin extends Record<Measure, Margin> {
  readonly pools: Record<PoolName, Margin>;
  readonly accounts: number;
}

export function marginsOf({ gross, net }: Record<Measure, Margin>): Margins {
  return {
    grossMargin: gross.total === null ? null : inCents(gross.total),
    netMargin: net.total === null ? null : inCents(net.total),
  };
}

type Counts = readonly (readonly [SeriesKey, number])[];

export interface ParticipantBookState extends Record<Measure, MarginSumState> {
  readonly pools: Record<PoolName, { readonly nets: Counts; readonly unmargined: Counts }>;
  readonly accounts: number;
}

/** The net position in each series of many accounts. */
class PooledPositions {
  readonly nets: Map<SeriesKey, number>;
  /** The contracts in series with no risk array, which stay missing even where the accounts' sides cancel. */
  readonly unmargined: Map<SeriesKey, number>;

  constructor(state?: ParticipantBookState['pools'][PoolName]) {
    this.nets = new Map(state?.nets);
    this.unmargined = new Map(state?.unmargined);
  }

  get state(): ParticipantBookState['pools'][PoolName] {
    return { nets: [...this.nets], unmargined: [...this.unmargined] };
  }

  post(held: readonly Held[], times: 1 | -1, model: MarginModel): void {
    for (const { series, long, short } of held) {
      if (model.contract(series) === 'NO_ARRAY') addCount(this.unmargined, series, (long + short) * times);
      else addCount(this.nets, series, (long - short) * times);
    }
  }

  get held(): Held[] {
    return [...this.nets, ...this.unmargined].map(([series, net]) => ({
      series,
      long: Math.max(net, 0),
      short: Math.max(-net, 0),
    }));
  }
}

/**
 * The sums that one participant's margins follow from. They grow with the series held and not with the accounts, so
 * an account that changes is taken out as it was and put back as it is. Both must be under one model.
 */
export class ParticipantBook {
  private readonly alone: Record<Measure, MarginSum>;
  private readonly pools: Record<PoolName, PooledPositions>;
  private accounts: number;

  constructor(
    private readonly model: MarginModel,
    state?: ParticipantBookState,
  ) {
    this.alone = { gross: new MarginSum(state?.gross), net: new MarginSum(state?.net) };
    this.pools = {
      HOUSE_POOL: new PooledPositions(state?.pools.HOUSE_POOL),
      CLIENT_POOL: new PooledPositions(state?.pools.CLIENT_POOL),
    };
    this.accounts = state?.accounts ?? 0;
  }

  get state(): ParticipantBookState {
    const { alone, pools, accounts } = this;
    return {
      gross: alone.gross.state,
      net: alone.net.state,
      pools: { HOUSE_POOL: pools.HOUSE_POOL.state, CLIENT_POOL: pools.CLIENT_POOL.state },
      accounts,
    };
  }

  /** Gives what the account adds to the gross margin by itself. */
  post(account: ClearedAccount, times: 1 | -1): Margin | null {
    const { gross, net } = marginsAlone(account, this.model);
    if (gross) this.alone.gross.add(gross, times);
    if (net) this.alone.net.add(net, times);
    const pool = TREATMENTS[account.kind].net;
    if (pool === 'HOUSE_POOL' || pool === 'CLIENT_POOL') this.pools[pool].post(account.held, times, this.model);
    this.accounts += times;
    return gross;
  }

  margin(): ParticipantMargin {
    const house = netMargin(this.pools.HOUSE_POOL.held, this.model);
    const client = netMargin(this.pools.CLIENT_POOL.held, this.model);
    return {
      gross: this.alone.gross.plus(house),
      net: this.alone.net.plus(house, client),
      pools: { HOUSE_POOL: house, CLIENT_POOL: client },
      accounts: this.accounts,
    };
  }

  /** The net margin, ready to take the positions of accounts that are not in this book, each in its `netPoolOf`. */
  runningNet(): RunningMargin {
    const running = new RunningMargin(this.model, this.alone.net.plus().total);
    for (const [pool, { held }] of Object.entries(this.pools)) for (const holding of held) running.move(pool, holding);
    return running;
  }
}

/** The books of any number of participants. One that has not been opened starts empty. */
export class ParticipantBooks {
  readonly books = new Map<string, ParticipantBook>();

  constructor(private readonly model: MarginModel) {}

  open(participant: string, state?: ParticipantBookState): ParticipantBook {
    return entryOf(this.books, participant, () => new ParticipantBook(this.model, state));
  }

  post(account: ClearedAccount, times: 1 | -1 = 1): Margin | null {
    return this.open(account.participant).post(account, times);
  }

  margins(): Map<string, ParticipantMargin> {
    return new Map([...this.books].map(([participant, book]) => [participant, book.margin()]));
  }
}
