import { hash, randomBytes, randomUUID } from 'node:crypto';
import { SYSTEM, type Actor, type Role } from '../domain/access';
import { atPath, InputError, quoted } from '../domain/errors';
import { checkCode, isUuid } from '../domain/text';
import type { Transaction } from '../store/database';
import { ApiKeyRow } from '../store/entities/access';
import { cancelJobsOf } from '../store/jobs';
import { findKeyHolder } from '../store/keys';
import { perApp, type App } from './app';
import { audit } from './audit';
import { readPage, type Page, type PageRequest } from './paging';
import { requireParties } from './parties';

export const KEYS_TOPIC = 'keys';
/** Starts the name of whoever signs in with a token, and that of no key. */
export const TOKEN_NAME_PREFIX = 'oidc:';
const REVOKED = 'The key that asked for this job has been revoked. Ask for it again with another key.';
/** A revocation is announced at once. This bounds the delay if the announcement is lost. */
const REMEMBER_MS = 1000;

export interface KeyRequest {
  readonly name: string;
  readonly role: Role;
  readonly parties?: readonly string[] | null;
}

/** Secrets are long and random, so a fast hash is safe, and lets a key be found by it. */
const hashOf = (secret: string): string => hash('sha256', secret);
const newSecret = (): string => `hr_${randomBytes(32).toString('base64url')}`;

const recentOf = perApp(({ wakeups }) => {
  const recent = new Map<string, { actor: Promise<Actor | null>; until: number }>();
  wakeups.listen(KEYS_TOPIC, () => recent.clear());
  return recent;
});

/** Null for a secret that is unknown or revoked. */
export function authenticateKey(app: App, secret: string): Promise<Actor | null> {
  const recent = recentOf(app);
  const secretHash = hashOf(secret);
  const known = recent.get(secretHash);
  if (known && known.until > Date.now()) return known.actor;

  const actor = findKeyHolder(app.db, secretHash);
  recent.set(secretHash, { actor, until: Date.now() + REMEMBER_MS });
  const forget = (): unknown => recent.delete(secretHash);
  actor.then((found) => found ?? forget(), forget);
  return actor;
}

/** The secret is returned this once, and only its hash is kept. */
export async function createKey(
  app: App,
  actor: Actor,
  request: KeyRequest,
): Promise<{ key: ApiKeyRow; secret: string }> {
  const { name, role, parties } = request;
  atPath(['name'], () => checkCode(name, 'name'));
  if (name.toLowerCase().startsWith(TOKEN_NAME_PREFIX))
    throw new InputError(`Names that start with "${TOKEN_NAME_PREFIX}" are kept for tokens.`, 'INVALID', ['name']);
  if (parties?.length === 0)
    throw new InputError('Name at least one party, or leave the list out.', 'INVALID', ['parties']);
  if (parties && role === 'ADMIN') throw new InputError('An admin key cannot be confined.', 'INVALID', ['parties']);
  const secret = newSecret();
  return app.db.transaction(async (tx) => {
    await lockKeys(tx);
    await requireParties(
      tx,
      (parties ?? []).map((code, index) => [code, ['parties', index]]),
    );
    if (name === SYSTEM.name || (await tx.em.count(ApiKeyRow, { name })) > 0) {
      throw new InputError(
        `The name ${quoted(name)} is taken. Changes are recorded under it, so it is never reused.`,
        'CONFLICT',
        ['name'],
      );
    }
    return { key: addKey(app, tx, actor, request, secret), secret };
  });
}

/** The key's unfinished jobs are cancelled with it, and change nothing. */
export function revokeKey(app: App, actor: Actor, id: string): Promise<ApiKeyRow> {
  return app.db.transaction(async (tx) => {
    await lockKeys(tx);
    const key = isUuid(id) ? await tx.em.findOne(ApiKeyRow, { id }) : null;
    if (!key) throw new InputError(`No key has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
    if (key.revokedAt) return key;
    const stamp = { recordedAt: app.clock.now(), recordedBy: actor.name };
    tx.em.assign(key, { revokedAt: stamp.recordedAt, revokedBy: stamp.recordedBy });
    const cancelledJobs = await cancelJobsOf(tx, key.name, stamp.recordedAt, REVOKED);
    audit({ tx, stamp }, 'key.revoke', key.name, { cancelledJobs });
    tx.afterCommit(() => app.wakeups.announce(KEYS_TOPIC));
    return key;
  });
}

/** For a job that was retried after its key was revoked, or that was on its way in at the time. */
export async function requireUnrevoked({ db }: App, { name }: Actor): Promise<void> {
  if (name !== SYSTEM.name && (await db.em.count(ApiKeyRow, { name, revokedAt: { $ne: null } })) > 0)
    throw new InputError(REVOKED, 'FORBIDDEN');
}

export function listKeys({ db }: App, request: PageRequest): Promise<Page<ApiKeyRow>> {
  return readPage<ApiKeyRow>(request, { shape: ['text'], valuesOf: ({ name }) => [name] }, ([after = ''], limit) =>
    db.em.find(ApiKeyRow, { name: { $gt: after } }, { orderBy: { name: 'asc' }, limit }),
  );
}

/**
 * Makes sure that there is a way in. A given secret that the store has never seen becomes a further admin key, which
 * is how an operator recovers from a lost one. Returns the secret if one had to be made.
 */
export function ensureAdminKey(app: App, given: string | undefined): Promise<string | null> {
  return app.db.transaction(async (tx) => {
    await lockKeys(tx);
    const keys = await tx.em.findAll(ApiKeyRow);
    const needed = given
      ? !keys.some(({ secretHash }) => secretHash === hashOf(given))
      : !keys.some(({ role, revokedAt }) => role === 'ADMIN' && !revokedAt);
    if (!needed) return null;
    let name = 'admin';
    for (let count = 2; keys.some((key) => key.name === name); count += 1) name = `admin-${count}`;
    const secret = given ?? newSecret();
    addKey(app, tx, SYSTEM, { name, role: 'ADMIN' }, secret);
    return given ? null : secret;
  });
}

async function lockKeys(tx: Transaction): Promise<void> {
  await tx.query('lock table api_keys in exclusive mode');
}

function addKey(
  { clock }: App,
  tx: Transaction,
  actor: Actor,
  { name, role, parties }: KeyRequest,
  secret: string,
): ApiKeyRow {
  const stamp = { recordedAt: clock.now(), recordedBy: actor.name };
  audit({ tx, stamp }, 'key.create', name, { role, parties });
  return tx.em.create(ApiKeyRow, {
    id: randomUUID(),
    name,
    secretHash: hashOf(secret),
    role,
    parties: parties ? [...parties] : null,
    createdAt: stamp.recordedAt,
    createdBy: stamp.recordedBy,
  });
}
