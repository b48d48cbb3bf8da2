import { Entity, Property } from '@mikro-orm/core';
import type { IsoDate } from '../../domain/time';
import { RecordedRow } from './columns';

/** A risk parameter file that was accepted. Its bytes are in a table of their own. */
@Entity({ tableName: 'risk_parameter_files' })
export class RiskFileRow extends RecordedRow {
  @Property({ type: 'text' })
  name!: string;

  @Property({ type: 'date' })
  date!: IsoDate;

  /** The day's own file, made after its close. */
  @Property({ type: 'boolean' })
  settled!: boolean;

  @Property({ type: 'datetime', nullable: true })
  createdAt!: Date | null;

  @Property({ type: 'integer' })
  seriesCount!: number;

  @Property({ type: 'integer' })
  commodityCount!: number;
}

export const marginEntities = [RiskFileRow];
