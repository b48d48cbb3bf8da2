import { entryOf, groupBy } from '../maps';
import { Structure, type Account, type ControlLink } from '../parties';
import { businessDateOf } from '../time';
import { endOfBusinessDate } from './dates';

/** When something stood, in epoch milliseconds. `until` is null while it still does. */
export interface Tenure {
  readonly since: number;
  readonly until: number | null;
}

export type AccountTenure = Account & Tenure;
export type LinkTenure = ControlLink & Tenure;

const standsAt = ({ since, until }: Tenure, time: number): boolean => since <= time && time < (until ?? Infinity);

/** When each party was first named in an account or a link. */
function setUpsOf(accounts: readonly AccountTenure[], links: readonly LinkTenure[]): ReadonlyMap<string, number> {
  const setUps = new Map<string, number>();
  for (const { party, controller, since } of [...accounts.filter(({ unassigned }) => !unassigned), ...links]) {
    for (const code of [party, controller ?? party]) setUps.set(code, Math.min(since, setUps.get(code) ?? Infinity));
  }
  return setUps;
}

/**
 * Who held and controlled each account over time. Positions are often older than the set-up of their account, so for
 * the time before an account or a party was first set up, it is taken as it stood at the end of that business date.
 */
export class StructureHistory {
  private readonly termsOfAccount: ReadonlyMap<string, AccountTenure[]>;

  /** Each account's terms come oldest first. */
  constructor(
    accounts: readonly AccountTenure[],
    private readonly links: readonly LinkTenure[],
    private readonly partySetUps = setUpsOf(accounts, links),
  ) {
    this.termsOfAccount = groupBy(accounts, ({ code }) => code);
  }

  /** A structure that is taken always to have stood. */
  static of({ accounts, links }: Structure): StructureHistory {
    const always = { since: -Infinity, until: null };
    return new StructureHistory(
      [...accounts.values()].map((account) => ({ ...account, ...always })),
      links.map((link) => ({ ...link, ...always })),
    );
  }

  get accounts(): string[] {
    return [...this.termsOfAccount.keys()];
  }

  /** Every party that ever held or controlled anything. */
  get parties(): string[] {
    const named = [...[...this.termsOfAccount.values()].flat(), ...this.links];
    return [...new Set(named.flatMap(({ party, controller }) => [party, controller ?? party]))];
  }

  /** Only the accounts and links that ever lay beneath some parties. */
  beneath(parties: readonly string[]): StructureHistory {
    const within = new Structure([], this.links).partiesBeneath(parties);
    const accounts = [...this.termsOfAccount.values()].filter((terms) =>
      terms.some(({ party, controller }) => within.has(party) || within.has(controller ?? party)),
    );
    const links = this.links.filter(({ controller }) => within.has(controller));
    return new StructureHistory(accounts.flat(), links, this.partySetUps);
  }

  /** Every time at which `at` may start to give another answer. */
  get changes(): number[] {
    const tenures = [
      ...[...this.termsOfAccount.values()].flat().filter(({ unassigned }) => !unassigned),
      ...this.links,
    ];
    const times = tenures.flatMap(({ since, until }) => [since, until ?? since]);
    return [...new Set([...times, ...this.links.flatMap(({ party }) => this.partySetUps.get(party) ?? [])])];
  }

  at(instant: Date): Structure {
    const time = instant.getTime();
    const settled = new Map<number, number>();
    const timeFor = (setUp = time): number =>
      time >= setUp
        ? time
        : entryOf(settled, setUp, () => endOfBusinessDate(businessDateOf(new Date(setUp))).getTime());
    const accounts = [...this.termsOfAccount.values()].flatMap((terms) => {
      const when = timeFor(terms.find(({ unassigned }) => !unassigned)?.since);
      return terms.findLast(({ since }) => since <= when) ?? terms.slice(0, 1);
    });
    const links = this.links.filter((link) => standsAt(link, timeFor(this.partySetUps.get(link.party))));
    return new Structure(accounts, links);
  }
}
