import { groupBy } from '../maps';
import { Structure, type Account, type ControlLink } from '../parties';
import { addDays, businessDateOf, startOfBusinessDate } from '../time';

/** When something stood, in epoch milliseconds. `until` is null while it still does. */
export interface Tenure {
  readonly since: number;
  readonly until: number | null;
}

export type AccountTenure = Account & Tenure;
export type LinkTenure = ControlLink & Tenure;

const standsAt = ({ since, until }: Tenure, time: number): boolean => since <= time && time < (until ?? Infinity);

/**
 * Who held and controlled each account over time. Positions are often older than the set-up of their account, so for
 * the time before an account or a party was first set up, it is taken as it stood at the end of that business date.
 */
export class StructureHistory {
  private readonly termsOfAccount: ReadonlyMap<string, AccountTenure[]>;
  private readonly partySetUps = new Map<string, number>();

  /** Each account's terms come oldest first. */
  constructor(
    accounts: readonly AccountTenure[],
    private readonly links: readonly LinkTenure[],
  ) {
    this.termsOfAccount = groupBy(accounts, ({ code }) => code);
    for (const { party, controller, since } of [...accounts.filter(({ unassigned }) => !unassigned), ...links]) {
      for (const code of [party, controller ?? party]) {
        this.partySetUps.set(code, Math.min(since, this.partySetUps.get(code) ?? Infinity));
      }
    }
  }

  /** Every time at which `at` may start to give another answer, in order. */
  get changes(): number[] {
    const tenures = [
      ...[...this.termsOfAccount.values()].flat().filter(({ unassigned }) => !unassigned),
      ...this.links,
    ];
    return [...new Set(tenures.flatMap(({ since, until }) => [since, until ?? since]))].sort((a, b) => a - b);
  }

  at(instant: Date): Structure {
    const time = instant.getTime();
    const settled = new Map<number, number>();
    const timeFor = (setUp = time): number => {
      if (time >= setUp) return time;
      if (!settled.has(setUp)) settled.set(setUp, endOfBusinessDate(setUp));
      return settled.get(setUp) ?? time;
    };
    const accounts = [...this.termsOfAccount.values()].flatMap((terms) => {
      const when = timeFor(terms.find(({ unassigned }) => !unassigned)?.since);
      return terms.findLast(({ since }) => since <= when) ?? terms.slice(0, 1);
    });
    const links = this.links.filter((link) => standsAt(link, timeFor(this.partySetUps.get(link.party))));
    return new Structure(accounts, links);
  }
}

function endOfBusinessDate(time: number): number {
  return startOfBusinessDate(addDays(businessDateOf(new Date(time)), 1)).getTime() - 1;
}
