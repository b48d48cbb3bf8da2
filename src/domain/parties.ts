import { entryOf, groupBy } from './maps';

export const ACCOUNT_KINDS = [
  'HOUSE',
  'MARKET_MAKER',
  'INDIVIDUAL_CLIENT',
  'OMNIBUS_CLIENT',
  'CLIENT_OFFSET_CLAIM',
  'SINK',
] as const;
export type AccountKind = (typeof ACCOUNT_KINDS)[number];
export const DEFAULT_ACCOUNT_KIND: AccountKind = 'INDIVIDUAL_CLIENT';

export interface Account {
  readonly code: string;
  /** The holder. */
  readonly party: string;
  readonly kind: AccountKind;
  /** The party that clears it. Clearing is not control. */
  readonly participant: string | null;
  /** A further party that counts the account as its own, such as a manager with discretion. */
  readonly controller: string | null;
  /** An omnibus account that has been broken down: its holder is the one client behind it. */
  readonly singleClient: boolean;
  /** Seen in a fill or a file, but never set up. */
  readonly unassigned: boolean;
}

/** How a user sets up an account. What is left undefined stays as it is. */
export type AccountTerms = Pick<Account, 'code' | 'party'> & Partial<Omit<Account, 'unassigned'>>;

export function accountWith(terms: AccountTerms, current?: Account): Account {
  const {
    kind = current?.kind ?? DEFAULT_ACCOUNT_KIND,
    participant = current?.participant ?? null,
    controller = current?.controller ?? null,
    singleClient = current?.singleClient ?? false,
  } = terms;
  return { code: terms.code, party: terms.party, kind, participant, controller, singleClient, unassigned: false };
}

export interface ControlLink {
  readonly party: string;
  readonly controller: string;
}

export function isKeptGross({ kind }: Pick<Account, 'kind'>): boolean {
  return kind === 'OMNIBUS_CLIENT' || kind === 'CLIENT_OFFSET_CLAIM' || kind === 'SINK';
}

/** Parties with this many accounts are few, and their lists are slow to gather, so those are kept. */
const MANY_ACCOUNTS = 1000;

/** Who holds and who controls each account. It never changes: a change makes a new one. */
export class Structure {
  readonly accounts: ReadonlyMap<string, Account>;
  private readonly linksUp: ReadonlyMap<string, ControlLink[]>;
  private readonly linksDown: ReadonlyMap<string, ControlLink[]>;
  private readonly accountsOfParty = new Map<string, Account[]>();
  private readonly partiesOfAccount = new Map<string, readonly string[]>();
  private readonly accountsOfLargeParty = new Map<string, readonly string[]>();

  constructor(
    accounts: readonly Account[],
    readonly links: readonly ControlLink[],
  ) {
    this.accounts = new Map(accounts.map((account) => [account.code, account]));
    this.linksUp = groupBy(links, (link) => link.party);
    this.linksDown = groupBy(links, (link) => link.controller);
    for (const account of accounts) {
      for (const party of directParties(account)) entryOf(this.accountsOfParty, party, () => []).push(account);
    }
  }

  /**
   * An account that no one has set up is never skipped: it stands as a party of its own. If its code already
   * names a party with positions beneath it, it stands apart, since netting the two could hide a breach.
   */
  account(code: string): Account {
    const account = this.accounts.get(code);
    if (account) return account;
    const party = this.accountsOfParty.has(code) || this.linksDown.has(code) ? `${code} (unassigned)` : code;
    return { ...accountWith({ code, party }), unassigned: true };
  }

  /** Every party that the account counts for, each once however many paths lead to it. */
  partiesAbove(account: string): readonly string[] {
    let parties = this.partiesOfAccount.get(account);
    if (!parties) {
      parties = [...reach(directParties(this.account(account)), (party) => this.controllersOf(party))];
      if (this.accounts.has(account)) this.partiesOfAccount.set(account, parties);
    }
    return parties;
  }

  /** Whether a party that has positions stands in for an account that no one has set up. */
  isStandIn(party: string): boolean {
    return this.accountsOfParty.get(party)?.some(({ unassigned }) => unassigned) ?? !this.linksDown.has(party);
  }

  controllersOf(party: string): string[] {
    return this.linksUp.get(party)?.map((link) => link.controller) ?? [];
  }

  controlledBy(party: string): string[] {
    return this.linksDown.get(party)?.map((link) => link.party) ?? [];
  }

  /** The parties themselves, and all that they control to any depth. */
  partiesBeneath(parties: Iterable<string>): Set<string> {
    return reach(parties, (party) => this.controlledBy(party));
  }

  /** The accounts that count for any of the parties, by code. */
  accountsBeneath(parties: Iterable<string>): string[] {
    const [party, ...others] = parties;
    if (party === undefined) return [];
    if (others.length > 0) return this.gatherAccounts([party, ...others]);
    const accounts = this.accountsOfLargeParty.get(party) ?? this.gatherAccounts([party]);
    if (accounts.length >= MANY_ACCOUNTS) this.accountsOfLargeParty.set(party, accounts);
    return [...accounts];
  }

  private gatherAccounts(parties: readonly string[]): string[] {
    const accounts = new Set<string>();
    for (const party of this.partiesBeneath(parties)) {
      const direct = this.accountsOfParty.get(party);
      for (const account of direct ?? []) accounts.add(account.code);
      // An account first seen since this structure was made is found by the name of its stand-in party.
      const standIn = party.replace(/ \(unassigned\)$/, '');
      if (!direct && this.account(standIn).party === party) accounts.add(standIn);
    }
    return [...accounts].sort();
  }

  /** A circle of control, from a party back to itself, if there is one. */
  findCircle(): string[] | null {
    // Peel off parties that control no one still left. Whatever remains lies on a circle, or above one.
    const left = new Map([...this.linksDown].map(([party, links]) => [party, links.length]));
    const peeled = [...this.linksUp.keys()].filter((party) => !left.has(party));
    for (const party of peeled) {
      for (const controller of this.controllersOf(party)) {
        const count = (left.get(controller) ?? 0) - 1;
        if (count > 0) left.set(controller, count);
        else if (left.delete(controller)) peeled.push(controller);
      }
    }
    const path: string[] = [];
    for (let [party] = left.keys(); party !== undefined; party = this.controlledBy(party).find((p) => left.has(p))) {
      if (path.includes(party)) return [...path.slice(path.indexOf(party)), party];
      path.push(party);
    }
    return null;
  }
}

export function describeCircle(circle: readonly string[]): string {
  return `Control would run in a circle: ${circle.join(' controls ')}. Remove one of those links.`;
}

function directParties({ party, controller }: Account): string[] {
  return controller === null || controller === party ? [party] : [party, controller];
}

function reach(start: Iterable<string>, next: (party: string) => string[]): Set<string> {
  const found = new Set(start);
  for (const party of found) for (const other of next(party)) found.add(other);
  return found;
}
