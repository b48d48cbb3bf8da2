import { InputError, quoted } from './errors';
import type { Structure } from './parties';

/** Each role may do all that those before it may. */
export const ROLES = ['VIEWER', 'FEED', 'OPERATOR', 'ADMIN'] as const;
export type Role = (typeof ROLES)[number];

/** Whoever is asking. */
export interface Actor {
  /** Unique for good. Changes are recorded under it. */
  readonly name: string;
  readonly role: Role;
  /** The parties that the actor is confined to, with all beneath them. Null for the whole book. */
  readonly parties: readonly string[] | null;
}

export const SYSTEM: Actor = { name: 'system', role: 'ADMIN', parties: null };

export interface AccessRule {
  readonly role: Role;
  /** It reads or changes what all parties share, so no confined actor may do it. */
  readonly wholeBook?: boolean;
}

export function requireAccess(actor: Actor, { role, wholeBook }: AccessRule, action: string): void {
  if (ROLES.indexOf(actor.role) < ROLES.indexOf(role)) {
    throw new InputError(`${action} needs the role ${role}, and this key has ${actor.role}.`, 'FORBIDDEN');
  }
  if (wholeBook && actor.parties) {
    throw new InputError(`${action} concerns the whole book, and this key is confined to some parties.`, 'FORBIDDEN');
  }
}

/** What one actor may see under one structure. */
export class Scope {
  private static readonly made = new WeakMap<Structure, WeakMap<Actor, Scope>>();

  /** Null for all. */
  readonly parties: readonly string[] | null;
  private readonly visible: ReadonlySet<string> | null;

  static of(actor: Actor, structure: Structure): Scope {
    const scopes = Scope.made.get(structure) ?? new WeakMap<Actor, Scope>();
    const scope = scopes.get(actor) ?? new Scope(actor, structure);
    Scope.made.set(structure, scopes.set(actor, scope));
    return scope;
  }

  private constructor(
    private readonly actor: Actor,
    private readonly structure: Structure,
  ) {
    this.visible = actor.parties && structure.partiesBeneath(actor.parties);
    this.parties = this.visible && [...this.visible];
  }

  seesParty(party: string): boolean {
    return this.visible?.has(party) ?? true;
  }

  seesAccount(account: string): boolean {
    return !this.visible || this.structure.partiesAbove(account).some((party) => this.seesParty(party));
  }

  /** The parties to list: the one asked for if it is in sight, or else all that are. Null for no restriction. */
  partiesOf(party?: string | null): readonly string[] | null {
    return party == null ? this.parties : [party].filter((code) => this.seesParty(code));
  }

  /** The accounts beneath the party asked for, or else all in sight. Null for no restriction. */
  accountsOf(party?: string | null): string[] | null {
    const parties = party == null ? this.actor.parties : this.partiesOf(party);
    return parties && this.structure.accountsBeneath(parties);
  }

  /** The refusal is the same whether or not the account exists. */
  requireAccount(account: string): void {
    if (!this.seesAccount(account)) {
      throw new InputError(`The account ${quoted(account)} is outside this key's parties.`, 'FORBIDDEN');
    }
  }
}
