import { CUT_OFF_BEFORE, type AnnouncedPhase, type CutOffs } from '../../domain/market/sessions/phases';
import type { Auction } from '../../domain/market/sessions/timetable';
import type { Sql } from '../sql';

export async function saveCutOff(
  sql: Sql,
  root: string,
  auction: Auction,
  phase: AnnouncedPhase,
  at: Date,
): Promise<void> {
  await sql.query(
    `insert into auction_cut_offs (root, auction_start, phase, at) values ($1, $2, $3, $4)
     on conflict (root, auction_start, phase) do update set at = excluded.at`,
    [root, auction.start, phase, at],
  );
}

export async function readCutOffs(sql: Sql, root: string, auction: Auction): Promise<CutOffs> {
  const rows = await sql.query<{ phase: AnnouncedPhase; at: Date }>(
    'select phase, at from auction_cut_offs where root = $1 and auction_start = $2',
    [root, auction.start],
  );
  return Object.fromEntries(rows.map(({ phase, at }) => [CUT_OFF_BEFORE[phase], at]));
}
