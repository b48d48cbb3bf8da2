import { parseFixed } from '../../domain/fixed';
import { lineOf, type LimitKind } from '../../domain/limits/lines';
import type { SheetEntry } from '../../domain/limits/sheet';
import { Tally } from '../../domain/limits/tally';
import type { Standing } from '../../domain/orders/outlook';
import type { PositionId } from '../positions';
import type { Sql } from '../sql';
import type { PartyFamily } from '../usages';
import { claimOf, OF_ANOTHER_EDITION } from './reservations';

export interface StandingRequest {
  readonly pairs: readonly PartyFamily[];
  readonly positions: readonly PositionId[];
  readonly edition: string;
  readonly now: Date;
  /** An order whose own reservation is left out. */
  readonly except: string | null;
}

type ExposureRecord = [
  party: string,
  family: string,
  kind: LimitKind,
  bucket: string,
  known: string,
  unpriced: Record<string, string> | null,
  positions: number,
  stalePositions: number,
];

const unfilled = (side: string, effect: string): string =>
  `coalesce(sum(quantity - filled) filter (where side = '${side}' and effect = '${effect}'), 0)`;

const STANDING = `select revision,
  (select coalesce(json_agg(kept.line), '[]') from unnest($2::text[], $3::text[]) given (party, family), lateral (
     select json_build_array(party, family, kind, bucket, known::text, unpriced, positions, stale_positions) as line
     from limit_usages where party = given.party and family = given.family and basis = 'REGULATORY' offset 0
   ) kept) as exposures,
  (select coalesce(json_agg(held), '[]') from unnest($4::text[], $5::text[]) given (account, series), lateral (
     select account, series, long, short from positions where account = given.account and series = given.series limit 1
   ) held) as positions,
  (select coalesce(json_agg(reserved), '[]') from (
     select working.*, coalesce(long, 0) as long, coalesce(short, 0) as short from (
       select account, series,
         ${unfilled('BUY', 'OPEN')} as "buyToOpen", ${unfilled('BUY', 'CLOSE')} as "buyToClose",
         ${unfilled('SELL', 'OPEN')} as "sellToOpen", ${unfilled('SELL', 'CLOSE')} as "sellToClose"
       from (select * from reservations where open and (claims && $6::text[] or ${OF_ANOTHER_EDITION}) offset 0) claimed
       where expires_at > $7 and order_id is distinct from $8 group by account, series
     ) working left join lateral (
       select long, short from positions where account = working.account and series = working.series limit 1
     ) held on true
   ) reserved) as reserved
  from book_state`;

/**
 * One statement, and so one moment, with no transaction: a fill is seen in the position or in its reservation, never
 * in neither. The revision tells the caller whether the reference data that it asked under still held.
 */
export async function readStanding(sql: Sql, request: StandingRequest): Promise<Standing & { revision: number }> {
  const { pairs, positions, edition, now, except } = request;
  const found = await sql.queryOne<Omit<Standing, 'exposures'> & { revision: number; exposures: ExposureRecord[] }>(
    STANDING,
    [
      edition,
      pairs.map(({ party }) => party),
      pairs.map(({ family }) => family),
      positions.map(({ account }) => account),
      positions.map(({ series }) => series),
      pairs.map(claimOf),
      now,
      except,
    ],
  );
  return { ...found, exposures: found.exposures.map(entryOf) };
}

function entryOf([party, family, kind, bucket, known, unpriced, positions, stale]: ExposureRecord): SheetEntry {
  const tally = Object.assign(new Tally(), { known: parseFixed(known), positions, stalePositions: stale });
  for (const [series, amount] of Object.entries(unpriced ?? {})) tally.addUnpriced(series, parseFixed(amount));
  return { party, line: lineOf(family, kind, bucket), tally };
}
