import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { ROLES, type Actor } from '../domain/access';
import { InputError } from '../domain/errors';
import { checkCode } from '../domain/text';
import { isTrustedUrl, type OidcSettings } from '../runtime/settings';
import { TOKEN_NAME_PREFIX } from './keys';

const WHOLE_BOOK = '*';
const FETCH_MS = 5000;
/** A token is verified again this often, so that it does not long outlive a key that the issuer withdraws. */
const REMEMBER_MS = 60_000;
const REMEMBERED_TOKENS = 10_000;

/** Whoever signed in with a token, until it lapses. */
export interface TokenActor extends Actor {
  /** In milliseconds, by the wall clock: a rehearsal does not move it. */
  readonly expiresAt: number;
}

/** The message says what is wrong with the token, and is safe to show to its bearer. */
export class TokenRefused extends Error {}

export class IssuerUnavailable extends Error {}

export const looksLikeToken = (secret: string): boolean => /^eyJ[\w-]*\.[\w-]+\.[\w-]*$/.test(secret);

/** Verifies one issuer's tokens, and maps their claims to a role and parties. */
export class TokenVerifier {
  private keys: Promise<JWTVerifyGetKey> | undefined;
  private readonly verified = new LRUCache<string, TokenActor>({ max: REMEMBERED_TOKENS, ttl: REMEMBER_MS });

  constructor(private readonly settings: OidcSettings) {}

  async verify(token: string): Promise<TokenActor> {
    const known = this.verified.get(token);
    if (known && known.expiresAt > Date.now()) return known;
    const { issuer, audience } = this.settings;
    try {
      const { payload } = await jwtVerify(token, this.keyOf, { issuer, audience, requiredClaims: ['exp', 'sub'] });
      const actor = actorOf(payload, this.settings);
      this.verified.set(token, actor);
      return actor;
    } catch (error) {
      if (error instanceof InputError) throw new TokenRefused(error.message);
      throw error instanceof errors.JOSEError ? new TokenRefused(`The token was refused: ${error.message}.`) : error;
    }
  }

  private readonly keyOf: JWTVerifyGetKey = async (header, token) => {
    try {
      const keys = await (this.keys ??= findKeys(this.settings).catch((error: unknown) => {
        this.keys = undefined;
        throw error;
      }));
      return await keys(header, token);
    } catch (error) {
      const faultsOfToken = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
      if (faultsOfToken.some((fault) => error instanceof fault)) throw error;
      throw new IssuerUnavailable(`The issuer's keys could not be read: ${(error as Error).message}`);
    }
  };
}

async function findKeys({ issuer, jwksUrl }: OidcSettings): Promise<JWTVerifyGetKey> {
  return createRemoteJWKSet(new URL(jwksUrl ?? (await discoverKeys(issuer))), { timeoutDuration: FETCH_MS });
}

async function discoverKeys(issuer: string): Promise<string> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_MS), redirect: 'error' });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  const discovery = z.object({ issuer: z.literal(issuer), jwks_uri: z.string().refine(isTrustedUrl) });
  const { data } = discovery.safeParse(await response.json());
  if (!data) throw new Error(`${url} names another issuer, or no https jwks_uri`);
  return data.jwks_uri;
}

/** A claim that is missing grants nothing: the whole book must be given in so many words. */
function actorOf(claims: JWTPayload, { roleClaim, partiesClaim, roles }: OidcSettings): TokenActor {
  const granted = valuesOf(claims, roleClaim).map((value) =>
    (roles.size > 0 ? roles.get(value) : value)?.toUpperCase(),
  );
  const role = ROLES.findLast((candidate) => granted.includes(candidate));
  if (!role) throw new InputError(`The token's claim ${roleClaim} gives it no role.`);
  const parties = valuesOf(claims, partiesClaim).map((code) => checkCode(code, "token's party"));
  if (parties.length === 0)
    throw new InputError(`The token's claim ${partiesClaim} must list its parties, or be "*" for the whole book.`);
  return {
    name: TOKEN_NAME_PREFIX + checkCode(String(claims.sub), "token's subject"),
    role,
    parties: parties.length === 1 && parties[0] === WHOLE_BOOK ? null : parties,
    expiresAt: Number(claims.exp) * 1000,
  };
}

/** `name` is a claim, or a path into one such as `realm_access.roles`. It may hold one string or several. */
function valuesOf(claims: JWTPayload, name: string): string[] {
  const within = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null)?.[key];
  return [claims[name] ?? name.split('.').reduce(within, claims)].flat().filter((value) => typeof value === 'string');
}
