/**
 * A naive book, written from the rules and sharing no code with the service. It remembers what it was told, and works
 * everything out afresh each time. Its world is the HSI family on 2026-03-10, with made-up parties. Amounts are whole
 * thousandths of a contract, and times are minutes after 09:00.
 */
export const PARTIES = ['P0', 'P1', 'P2', 'P3'];
export const ACCOUNTS = {
  NET0: { party: 'P0', kind: 'HOUSE', controller: '' },
  NET1: { party: 'P1', kind: 'INDIVIDUAL_CLIENT', controller: 'P2' },
  GROSS0: { party: 'P0', kind: 'OMNIBUS_CLIENT', controller: '' },
  GROSS2: { party: 'P2', kind: 'SINK', controller: '' },
};
/** `deltaOf` names the series whose delta an option takes, and `sign` is that of the delta. */
export const SERIES: Record<string, { tenths: number; deltaOf?: string; sign?: number }> = {
  HSIH6: { tenths: 10 },
  MHIH6: { tenths: 2 },
  HSI26000C6: { tenths: 10, deltaOf: 'HSI26000C6', sign: 1 },
  MHI26000C6: { tenths: 2, deltaOf: 'HSI26000C6', sign: 1 },
  HSI25000O6: { tenths: 10, deltaOf: 'HSI25000O6', sign: -1 },
};
const LIMIT = 15_000_000;
const WARNING = 12_000_000;

export const instantOf = (minute: number) => `2026-03-10T09:${String(minute).padStart(2, '0')}:00+08:00`;

export interface ModelFill {
  id: string;
  account: string;
  series: string;
  side: string;
  quantity: number;
  effect: string;
  minute: number;
}

export const fillInput = ({ minute, ...rest }: ModelFill) => ({ ...rest, executedAt: instantOf(minute) });

/** The parties and accounts, as the two files that set them up. */
export const SET_UP = {
  parties: ['party', ...PARTIES].join('\n'),
  accounts: [
    'account,party,kind,controller',
    ...Object.entries(ACCOUNTS).map(([code, { party, kind, controller }]) => [code, party, kind, controller].join()),
  ].join('\n'),
};

export class Model {
  /** Those that stand, in the order recorded. A correction takes the place of its original. */
  fills: ModelFill[] = [];
  readonly snapshots = new Map<string, { minute: number; held: Record<string, { long: number; short: number }> }>();
  /** In hundredths. */
  readonly deltas = new Map<string, number>();
  /** Each is "party controller". */
  readonly links = new Set<string>();

  /** In the form of `ApiClient.positions`, sorted by `byHolding`. */
  positions() {
    return Object.keys(ACCOUNTS)
      .flatMap((account) =>
        Object.keys(SERIES).map((series) => ({ account, series, ...this.holding(account, series) })),
      )
      .filter(({ long, short }) => long + short > 0)
      .sort(byHolding);
  }

  /** One for each party with positions, by party. */
  usages() {
    return PARTIES.flatMap((party) => {
      const positions = this.positions().filter(({ account }) =>
        [ACCOUNTS[account].party, ACCOUNTS[account].controller].some((holder) => this.countsFor(holder, party)),
      );
      if (positions.length === 0) return [];
      let known = 0;
      const atFullDelta: Record<string, number> = {};
      for (const { series, long, short } of positions) {
        const { tenths, deltaOf, sign } = SERIES[series];
        const hundredths = deltaOf ? this.deltas.get(deltaOf) : 100;
        if (hundredths !== undefined) known += (long - short) * tenths * hundredths;
        else atFullDelta[deltaOf] = (atFullDelta[deltaOf] ?? 0) + (long - short) * tenths * sign * 100;
      }
      const low = Object.values(atFullDelta).reduce((sum, amount) => sum + Math.min(amount, 0), known);
      const high = Object.values(atFullDelta).reduce((sum, amount) => sum + Math.max(amount, 0), known);
      const text = (thousandths: number) => String(thousandths / 1000);
      return {
        party: { code: party },
        positionCount: positions.length,
        exposure: low === high ? text(known) : null,
        range: low === high ? null : { low: text(low), high: text(high) },
        status: statusOf(low, high),
      };
    });
  }

  private countsFor(holder: string, party: string): boolean {
    return (
      holder === party || PARTIES.some((above) => this.links.has(`${holder} ${above}`) && this.countsFor(above, party))
    );
  }

  private holding(account: string, series: string) {
    const snapshot = this.snapshots.get(account);
    const held = { long: 0, short: 0, ...snapshot?.held[series] };
    const fills = this.fills
      .filter((fill) => fill.account === account && fill.series === series && fill.minute > (snapshot?.minute ?? -1))
      .sort((a, b) => a.minute - b.minute);
    for (const { side, quantity, effect } of fills) {
      const [own, opposite] = side === 'BUY' ? ['long', 'short'] : ['short', 'long'];
      const closed = account.startsWith('NET') || effect === 'CLOSE' ? Math.min(quantity, held[opposite]) : 0;
      held[opposite] -= closed;
      held[own] += quantity - closed;
    }
    return held;
  }
}

/** The fields that `Model.usages` gives. */
export const USAGE_FIELDS = 'party { code } positionCount exposure range { low high } status';

export function byHolding(a: { account: string; series: string }, b: { account: string; series: string }) {
  return `${a.account} ${a.series}` < `${b.account} ${b.series}` ? -1 : 1;
}

function statusOf(low: number, high: number) {
  if (low > LIMIT || high < -LIMIT) return 'BREACH';
  if (low !== high) return 'UNKNOWN';
  if (Math.abs(low) === LIMIT) return 'AT_LIMIT';
  return Math.abs(low) >= WARNING ? 'WARNING' : 'WITHIN';
}
