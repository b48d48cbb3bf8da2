import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import type { CaseState } from '../../domain/capital/cases';
import type { CapitalEntry, Decision, EntryKind } from '../../domain/capital/entries';
import type { Decimal } from '../../domain/decimal';
import type { IsoDate, TimeOfDay } from '../../domain/time';
import { ExactDecimal, RecordedRow, serial } from './columns';

/** Only the decision on an apportionment is ever changed. */
@Entity({ tableName: 'capital_entries' })
export class CapitalEntryRow extends RecordedRow implements CapitalEntry {
  @Property({ type: 'text' })
  kind!: EntryKind;

  @Property({ type: 'text', nullable: true })
  participant!: string | null;

  @Property({ type: 'text', nullable: true })
  currency!: string | null;

  @Property({ type: ExactDecimal, nullable: true })
  value!: Decimal | null;

  @Property({ type: 'date' })
  effectiveFrom!: IsoDate;

  @Property({ type: 'datetime', nullable: true })
  notifiedAt!: Date | null;

  @Property({ type: 'text', nullable: true })
  decision!: Decision | null;

  @Property({ type: 'datetime', nullable: true })
  decidedAt!: Date | null;

  @Property({ type: 'text', nullable: true })
  decidedBy!: string | null;
}

/** The latest row stands. */
@Entity({ tableName: 'capital_settings' })
export class CapitalSettingsRow extends RecordedRow {
  @Property({ type: 'text' })
  defaultParticipant!: string;

  /** Null for the rulebook's. */
  @Property({ type: 'text', nullable: true })
  apportionmentCutOff!: TimeOfDay | null;
}

@Entity({ tableName: 'remedial_cases' })
export class RemedialCaseRow {
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @Property({ type: serial(), autoincrement: true })
  sequence!: number;

  @Property({ type: 'text' })
  participant!: string;

  @Property({ type: 'text' })
  state!: CaseState;

  @Property({ type: 'date' })
  foundOn!: IsoDate;

  /** The close that the amounts are of. */
  @Property({ type: 'date' })
  closeDate!: IsoDate;

  @Property({ type: 'boolean' })
  provisional!: boolean;

  @Property({ type: ExactDecimal, nullable: true })
  grossMargin!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  netMargin!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  grossLimit!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  netLimit!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  grossExcess!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  netExcess!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  additionalMargin!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  capitalToCure!: Decimal | null;

  @Property({ type: 'date', nullable: true })
  deadlineOn!: IsoDate | null;

  @Property({ type: 'date', nullable: true })
  graceEndsOn!: IsoDate | null;

  @Property({ type: 'text', nullable: true })
  deadlineProblem!: string | null;

  @Property({ type: 'date', nullable: true })
  curedOn!: IsoDate | null;

  @Property({ type: 'date', nullable: true })
  extendedTo!: IsoDate | null;

  @Property({ type: 'text', nullable: true })
  extensionConditions!: string | null;

  @Property({ type: 'datetime' })
  openedAt!: Date;

  @Property({ type: 'datetime' })
  changedAt!: Date;
}

export const capitalEntities = [CapitalEntryRow, CapitalSettingsRow, RemedialCaseRow];
