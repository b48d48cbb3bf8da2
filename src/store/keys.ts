import type { Actor } from '../domain/access';
import type { Sql } from './sql';

/** Null for a key that is unknown or revoked. Every request of the key waits for it, so it builds no entity. */
export async function findKeyHolder(sql: Sql, secretHash: string): Promise<Actor | null> {
  const [actor] = await sql.query<Actor>(
    'select name, role, parties from api_keys where secret_hash = $1 and revoked_at is null',
    [secretHash],
  );
  return actor ?? null;
}
