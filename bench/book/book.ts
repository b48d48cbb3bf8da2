import { classRows, deltaRows, futuresClasses, indexFamilies, listings, optionClasses, type Listing } from './market';
import { Random } from './random';

const POSITIONS_PER_ACCOUNT = 20;

export interface Account {
  readonly code: string;
  readonly gross: boolean;
  /** Its holder, then each controller above. */
  readonly parties: readonly string[];
  /** The families that it trades in. */
  readonly families: readonly (readonly Listing[])[];
  readonly held: Map<Listing, { long: number; short: number }>;
}

export interface Fill {
  readonly id: string;
  readonly account: string;
  readonly series: string;
  readonly side: 'BUY' | 'SELL';
  readonly quantity: number;
  readonly effect?: 'OPEN' | 'CLOSE';
  readonly price?: string;
}

const csv = (header: string, rows: Iterable<string>): Buffer => Buffer.from(`${[header, ...rows].join('\n')}\n`);
const coded = (prefix: string, number: number): string => prefix + String(number).padStart(6, '0');

/**
 * A made-up firm's book, and the plain model of it that answers are checked against. A party holds two accounts.
 * One party in five has a manager, and half the managers belong to a group. One account in ten is kept gross.
 */
export class Book {
  readonly accounts = new Map<string, Account>();
  private readonly traders: Account[];
  private readonly random = new Random(20_260_310);
  private fillCount = 0;

  constructor(readonly size: number) {
    this.traders = Array.from({ length: Math.ceil(size / POSITIONS_PER_ACCOUNT) }, (_, index) =>
      this.openAccount(index, Math.min(POSITIONS_PER_ACCOUNT, size - index * POSITIONS_PER_ACCOUNT)),
    );
    for (const account of this.traders) this.accounts.set(account.code, account);
  }

  /** The files that set up everything but the positions, in the order to load them. */
  referenceFiles(): Record<string, Buffer> {
    const links = this.traders.flatMap(({ parties }) =>
      parties.map((party, at) => `${party},${parties[at + 1] ?? ''}`),
    );
    return {
      classes: csv('code,kind,stock_code,contract_size,position_limit', classRows),
      deltas: csv('series,delta', deltaRows),
      parties: csv('party,controlled_by', new Set(links)),
      accounts: csv(
        'account,party,kind',
        this.traders.map(
          ({ code, parties, gross }) => `${code},${parties[0]},${gross ? 'OMNIBUS' : 'INDIVIDUAL'}_CLIENT`,
        ),
      ),
    };
  }

  positionFile(): Buffer {
    const rows = this.traders.flatMap(({ code, held }) =>
      [...held].map(([{ name }, { long, short }]) => `${code},${name},${long},${short}`),
    );
    return csv('account,series,long,short', rows);
  }

  /** Fills spread evenly over the accounts. Four in five are in a series that the account has held. */
  fills(count: number): Fill[] {
    const { random } = this;
    return Array.from({ length: count }, () => {
      const { code, held, families, gross } = random.pick(this.traders);
      const { name, price } = random.chance(0.8) ? random.pick([...held.keys()]) : random.favour(random.pick(families));
      const side = random.chance(0.5) ? 'BUY' : 'SELL';
      const effect = gross && random.chance(0.3) ? 'CLOSE' : 'OPEN';
      return {
        id: this.nextFillId(),
        account: code,
        series: name,
        side,
        quantity: random.between(1, 20),
        effect,
        price,
      };
    });
  }

  nextFillId(): string {
    return `T${String((this.fillCount += 1)).padStart(11, '0')}`;
  }

  /** Follows a fill that the service has recorded. */
  apply({ account, series, side, quantity, effect }: Fill): void {
    const { held, gross } = this.accounts.get(account) as Account;
    const listing = listings.get(series) as Listing;
    const holding = held.get(listing) ?? { long: 0, short: 0 };
    const [own, opposite] = side === 'BUY' ? (['long', 'short'] as const) : (['short', 'long'] as const);
    const closed = gross && effect !== 'CLOSE' ? 0 : Math.min(quantity, holding[opposite]);
    holding[opposite] -= closed;
    holding[own] += quantity - closed;
    held.set(listing, holding);
  }

  /** Every total that is not zero, in `PARTS`, by party, family, kind and bucket. */
  exposures(accounts: Iterable<Account> = this.traders): Map<string, number> {
    const totals = new Map<string, number>();
    for (const { held, parties } of accounts) {
      for (const [{ family, counts }, { long, short }] of held) {
        for (const [line, perLong, perShort] of counts) {
          for (const party of parties) {
            const key = `${party} ${family} ${line}`;
            totals.set(key, (totals.get(key) ?? 0) + long * perLong + short * perShort);
          }
        }
      }
    }
    for (const [key, total] of totals) if (total === 0) totals.delete(key);
    return totals;
  }

  private openAccount(index: number, positions: number): Account {
    const { random } = this;
    const party = Math.floor(index / 2);
    const manager = Math.floor(party / 50);
    const parties = [coded('P', party)];
    if (party % 5 === 0) parties.push(coded('M', manager));
    if (party % 5 === 0 && manager % 2 === 0) parties.push(coded('G', Math.floor(manager / 10)));

    const families = [indexFamilies, indexFamilies, optionClasses, optionClasses].map((all) => random.favour(all));
    if (random.chance(0.25)) families.push(random.favour(futuresClasses));

    const gross = random.chance(0.1);
    const held: Account['held'] = new Map();
    while (held.size < positions) {
      const size = (): number => 1 + Math.floor(random.next() ** 4 * 400);
      const [main, other] = [size(), gross ? size() : 0];
      const holding = random.chance(0.5) ? { long: main, short: other } : { long: other, short: main };
      held.set(random.favour(random.pick(families)), holding);
    }
    return { code: coded('A', index), gross, parties, families, held };
  }
}
