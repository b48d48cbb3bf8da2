import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import type { Account, AccountKind } from '../../domain/parties';
import { serial } from './columns';

@Entity({ tableName: 'parties' })
export class PartyRow {
  @PrimaryKey({ type: 'text' })
  code!: string;

  @Property({ type: 'text' })
  name!: string;

  /** It stands in for an account that no one has set up. */
  @Property({ type: 'boolean' })
  unassigned!: boolean;
}

/** A link that has ended is kept, for history. */
@Entity({ tableName: 'control_links' })
export class ControlLinkRow {
  @PrimaryKey({ type: serial(), autoincrement: true })
  id!: number;

  @Property({ type: 'text' })
  party!: string;

  @Property({ type: 'text' })
  controller!: string;

  @Property({ type: 'datetime' })
  since!: Date;

  @Property({ type: 'datetime', nullable: true })
  until!: Date | null;
}

/** Earlier terms move to `former_accounts`. */
@Entity({ tableName: 'accounts' })
export class AccountRow implements Account {
  @PrimaryKey({ type: 'text' })
  code!: string;

  @Property({ type: 'text' })
  party!: string;

  @Property({ type: 'text' })
  kind!: AccountKind;

  @Property({ type: 'text', nullable: true })
  participant!: string | null;

  @Property({ type: 'text', nullable: true })
  controller!: string | null;

  @Property({ type: 'boolean' })
  singleClient!: boolean;

  @Property({ type: 'boolean' })
  unassigned!: boolean;

  @Property({ type: 'datetime' })
  since!: Date;

  /** The instant of its latest position snapshot. */
  @Property({ type: 'datetime', nullable: true })
  snapshotAt!: Date | null;
}
