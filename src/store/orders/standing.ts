import { lineOf, type LimitKind } from '../../domain/limits/lines';
import type { SheetEntry } from '../../domain/limits/sheet';
import type { Standing } from '../../domain/orders/outlook';
import type { PositionId } from '../positions';
import { arrayOf, type Sql } from '../sql';
import { tallyOf, type PartyFamily, type TallyRecord } from '../usages';
import { ANY_MISFILED } from './reservations';

export interface StandingRequest {
  readonly pairs: readonly PartyFamily[];
  readonly claims: readonly string[];
  readonly positions: readonly PositionId[];
  readonly edition: string;
  readonly now: Date;
  /** An order whose own reservation is left out. */
  readonly except: string | null;
}

type ExposureRecord = [party: string, family: string, kind: LimitKind, bucket: string, ...TallyRecord];

interface StandingRecord extends Omit<Standing, 'exposures'> {
  readonly revision: number;
  readonly exposures: ExposureRecord[];
}

const WORKING = `select order_id, account, series, side, effect, quantity - filled as unfilled, expires_at
  from reservations where open`;

const unfilled = (side: string, effect: string): string =>
  `coalesce(sum(unfilled) filter (where side = '${side}' and effect = '${effect}'), 0)`;

/** Each lateral join is one index probe a key, whatever the statistics say. The scan by edition seldom runs at all. */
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
       from (
         select found.* from unnest($6::text[]) claim, lateral (${WORKING} and claims @> array[claim] offset 0) found
         union
         ${WORKING} and edition <> $1 and (select ${ANY_MISFILED} from reservations where open)
       ) claimed where expires_at > $7 and order_id is distinct from $8 group by account, series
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
  const { pairs, claims, positions, edition, now, except } = request;
  const lists = [
    pairs.map(({ party }) => party),
    pairs.map(({ family }) => family),
    positions.map(({ account }) => account),
    positions.map(({ series }) => series),
    claims,
  ];
  const values = [edition, ...lists.map(arrayOf), now.toISOString(), except];
  const [found] = (await sql.prepared<StandingRecord>(STANDING, values)) as [StandingRecord];
  return { ...found, exposures: found.exposures.map(entryOf) };
}

function entryOf([party, family, kind, bucket, ...tally]: ExposureRecord): SheetEntry {
  return { party, line: lineOf(family, kind, bucket), tally: tallyOf(...tally) };
}
