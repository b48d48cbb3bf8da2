import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import type { Role } from '../../domain/access';
import { RecordedRow, TextArray } from './columns';

@Entity({ tableName: 'api_keys' })
export class ApiKeyRow {
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @Property({ type: 'text' })
  name!: string;

  @Property({ type: 'text' })
  secretHash!: string;

  @Property({ type: 'text' })
  role!: Role;

  @Property({ type: TextArray, nullable: true })
  parties!: string[] | null;

  @Property({ type: 'datetime' })
  createdAt!: Date;

  @Property({ type: 'text' })
  createdBy!: string;

  @Property({ type: 'datetime', nullable: true })
  revokedAt!: Date | null;

  @Property({ type: 'text', nullable: true })
  revokedBy!: string | null;
}

/** An operator's action. Fills and snapshots record their own author. */
@Entity({ tableName: 'audit_entries' })
export class AuditEntryRow extends RecordedRow {
  @Property({ type: 'text' })
  action!: string;

  @Property({ type: 'text', nullable: true })
  subject!: string | null;

  @Property({ type: 'json', nullable: true })
  details!: object | null;
}
