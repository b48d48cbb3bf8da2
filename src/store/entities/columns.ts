import { ArrayType, BigIntType, PrimaryKey, Property, Type } from '@mikro-orm/core';
import { decimal, type Decimal } from '../../domain/decimal';

/** An unconstrained `numeric`. MikroORM's own decimal type rounds to a scale, and compares through floats. */
export class ExactDecimal extends Type<Decimal | null, string | null> {
  override convertToDatabaseValue(value: Decimal | string | null): string | null {
    return value == null ? null : decimal(value.toString()).toFixed();
  }

  override convertToJSValue(value: string | null): Decimal | null {
    return value == null ? null : decimal(value);
  }

  override getColumnType(): string {
    return 'numeric';
  }

  compareAs(): string {
    return 'string';
  }
}

/** MikroORM's own array type leaves the text NULL unquoted, which PostgreSQL then reads as no value. */
export class TextArray extends ArrayType {
  override convertToDatabaseValue(values: string[] | null): string | null {
    return values && `{${values.map((value) => `"${value.replace(/["\\]/g, '\\$&')}"`).join()}}`;
  }
}

export const serial = (): BigIntType<'number'> => new BigIntType('number');

/** A row that is never changed, with who added it and when. */
export abstract class RecordedRow {
  @PrimaryKey({ type: serial(), autoincrement: true })
  id!: number;

  @Property({ type: 'datetime' })
  recordedAt!: Date;

  @Property({ type: 'text' })
  recordedBy!: string;
}
