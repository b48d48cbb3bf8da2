import { randomUUID } from 'node:crypto';
import { isEnumType, isIntrospectionType, isSpecifiedScalarType } from 'graphql';
import { Context } from '../../src/api/kit/context';
import { apiSchema } from '../../src/api/schema';
import { ROLES, SYSTEM } from '../../src/domain/access';
import { entryOf } from '../../src/domain/maps';
import { followersOf } from '../../src/services/log-tail';
import type { ApiClient } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';
import { ARGUMENTS, NEUTRAL, OTHERS_CODES, OTHERS_SERIES, OWN_PARTY, plainValue, SEEDING_STEPS } from './book';
import { operationsOf, slotsOf, variablesOf, type Operation } from './calls';
import { overSocket } from './support';

const schema = apiSchema();
const operations = operationsOf(schema);
const titled = (some: Operation[]) => some.map((operation) => [operation.kind, operation.name, operation] as const);
const openToConfined = operations.filter(({ rule }) => !rule?.wholeBook && rule?.role !== 'ADMIN');

let admin: Service;
let confined: ApiClient;
const keys = new Map<string, ApiClient>();
/** One id of each type, from what the admin can list of the other side and the confined key cannot. */
const othersIds = new Map<string, string>();

beforeAll(async () => {
  const settings = Object.fromEntries(
    ['FIELDS', 'ALIASES', 'COST'].map((name) => [`HEADROOM_MAX_${name}`, '9'.repeat(15)]),
  );
  admin = await startService({ settings });
  for (const step of Object.values(SEEDING_STEPS)) await step(admin);
  confined = await admin.withKey('OPERATOR', [OWN_PARTY]);
  for (const role of ROLES) keys.set(role, await admin.withKey(role));

  for (const query of operations.filter(({ kind, document }) => kind === 'query' && / (id|orderId) /.test(document))) {
    const own = JSON.stringify(await call(confined, query));
    for (const party of query.inputs.has('party') ? OTHERS_CODES : [undefined]) {
      JSON.stringify(await call(admin, query, party && { party }), (_key, node) => {
        const id = node?.id ?? node?.orderId;
        if (id && !own.includes(id) && JSON.stringify(node).includes('SECRET') && node.__typename !== 'AuditEntry')
          othersIds.set(node.__typename, id);
        return node;
      });
    }
  }
});

const variablesFor = (operation: Operation, given = {}) =>
  variablesOf(operation, {
    ...(operation.kind === 'subscription' && { after: '0' }),
    ...ARGUMENTS[operation.name],
    ...given,
  });

const call = (client: ApiClient, operation: Operation, given = {}) =>
  client.request(operation.document, variablesFor(operation, given));

/** The plain call, each choice of a flag or an enum, then each text or id in turn set to each of the other side's. */
function variantsOf(operation: Operation): Record<string, unknown>[] {
  const valuesFor = (name: string, type: string): unknown[] => {
    const named = schema.getType(type);
    if (name in NEUTRAL) return [];
    if (type === 'ID') return [...othersIds.values()];
    if (type === 'String') return OTHERS_CODES;
    if (operation.kind === 'mutation') return [];
    if (type === 'Boolean') return [true, false];
    if (type === 'DateTime') return [admin.clock.now().toISOString()];
    return isEnumType(named) && name !== 'status' ? named.getValues().map((value) => value.name) : [];
  };
  return [
    {},
    ...slotsOf(operation).flatMap(({ path, name, type }) => valuesFor(name, type).map((value) => ({ [path]: value }))),
  ];
}

const isMarked = (value: unknown) =>
  ['SECRET', ...OTHERS_SERIES].some((mark) => String(value).includes(mark)) ||
  [...othersIds.values()].includes(String(value));

/** Each marked text in an answer. A message may quote what the caller sent. */
function marksIn(answer: unknown, sent = '', marked = isMarked): string[] {
  const marks: string[] = [];
  JSON.stringify(answer, (key, value) => {
    const text =
      typeof value === 'string' && sent && /^(message|error)$/.test(key) ? value.replaceAll(sent, '') : value;
    if (marked(key) || (typeof text === 'string' && marked(text))) marks.push(`${key}: ${text}`);
    return value;
  });
  return marks;
}

/** For each of the other side's values, one that names nothing. */
const decoys = new Map<unknown, string>();

/**
 * An answer may also echo an argument, but only where it echoes a decoy. A write may store what it was sent, to be
 * echoed by a later one, so each write is repeated with the decoy.
 */
async function leaksOf(ask: (given: object) => Promise<unknown>, given: object, writes = false) {
  const [path, sent] = Object.entries(given).find(([, value]) => isMarked(value)) ?? [];
  const answer = await ask(given);
  expect([given, JSON.stringify(answer)]).toEqual([
    given,
    expect.not.stringMatching(/INTERNAL_SERVER|BAD_USER_INPUT|GRAPHQL_|TOO_COMPLEX/),
  ]);
  const marks = marksIn(answer, sent);
  if (!path || (marks.length === 0 && !writes)) return marks;
  const nothing = entryOf(decoys, sent, () => randomUUID());
  const echoes = marksIn(await ask({ ...given, [path]: nothing }), nothing, (text) => String(text).includes(nothing));
  const expected = echoes.map((echo) => echo.replaceAll(nothing, sent));
  return marks.length > expected.length ? marks : marks.filter((mark) => !expected.includes(mark));
}

async function leaksThrough(operation: Operation): Promise<string[]> {
  if (operation.kind === 'subscription') return leaksOverSocket(operation);
  const leaks: string[] = [];
  for (const variant of variantsOf(operation)) {
    const found = await leaksOf((given) => call(confined, operation, given), variant, operation.kind === 'mutation');
    leaks.push(...found.map((leak) => `${JSON.stringify(variant)} gave ${leak}`));
  }
  return leaks;
}

const LAST_CURSORS = { breachEvents: 'lastEventCursor', volatilityEvents: 'lastVolatilityCursor' };

/** Silence proves nothing, so each subscription is read until its log has been passed over to the end. */
async function leaksOverSocket(operation: Operation): Promise<string[]> {
  const leaks: string[] = [];
  const follow = async (client: ApiClient, given: object) => {
    const { received, errors, close } = client.subscribe(operation.document, variablesFor(operation, given));
    const followers = followersOf(admin.app);
    await eventually(() => expect(errors.length + followers.size).toBeGreaterThan(0));
    return {
      received,
      errors,
      follower: [...followers][0],
      close: () => close().then(() => eventually(() => expect(followers.size).toBe(0))),
    };
  };
  const whole = await follow(admin, {});
  if (operation.concernsParties) await eventually(() => expect(marksIn(whole.received)).not.toEqual([]));
  const last = Number(await admin.get(`{ ${LAST_CURSORS[operation.name]} }`));
  expect(last).toBeGreaterThan(0);
  await eventually(() => expect(whole.received.length).toBeGreaterThanOrEqual(last));
  await whole.close();
  for (const variant of variantsOf(operation)) {
    const { received, errors, follower, close } = await follow(confined, variant);
    if (follower) await eventually(() => expect(follower.cursor).toBeGreaterThanOrEqual(last));
    await overSocket(confined, '{ __typename }');
    leaks.push(...marksIn([received, errors], Object.values(variant)[0]));
    await close();
  }
  return leaks;
}

test('every type, field, argument and enum value has a description', () => {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  const undescribed = (place: string, part): string[] => [
    ...(part.description?.trim() || roots.includes(part) ? [] : [place]),
    ...[...Object.values(part.getFields?.() ?? {}), ...(part.getValues?.() ?? []), ...(part.args ?? [])].flatMap(
      (inner) => undescribed(`${place}.${inner.name}`, inner),
    ),
  ];
  expect(types.flatMap((type) => undescribed(type.name, type))).toEqual([]);
});

test.each(titled(operations))('the %s %s has an access rule, and enforces it', async (kind, name, operation) => {
  const { role, wholeBook } = operation.rule;
  expect(kind === 'mutation' ? ROLES.slice(1) : ROLES).toContain(role);
  const refused = [keys.get(ROLES[ROLES.indexOf(role) - 1]), wholeBook && confined].filter(Boolean);
  for (const client of refused) {
    const { errors } = await (kind === 'subscription'
      ? overSocket(client, operation.document, variablesFor(operation))
      : call(client, operation));
    expect(errors).toMatchObject([{ message: expect.stringContaining(name), extensions: { code: 'FORBIDDEN' } }]);
  }
});

describe('a planted leak is found', () => {
  const asAdmin =
    (resolve) =>
    (source, args, { app }, info) =>
      resolve(source, args, new Context(app, SYSTEM), info);
  test.each([
    ['in a list', 'Query', 'fills', 'resolve', 'query fills'],
    ['behind a code', 'Query', 'party', 'resolve', 'query party'],
    ['behind an id', 'Query', 'breach', 'resolve', 'query breach'],
    ['deep in an answer', 'Party', 'controllers', 'resolve', 'query limitUsages'],
    ['in a subscription', 'Subscription', 'breachEvents', 'subscribe', 'subscription breachEvents'],
    ['in a mutation', 'Mutation', 'breachAcknowledge', 'resolve', 'mutation breachAcknowledge'],
  ])('%s', async (_where, type, name, part, through) => {
    const field = schema.getType(type).getFields()[name];
    const honest = field[part];
    field[part] = asAdmin(honest);
    const operation = operations.find(({ kind, name }) => `${kind} ${name}` === through);
    expect(await leaksThrough(operation).finally(() => (field[part] = honest))).not.toEqual([]);
  });
});

describe('a confined key sees nothing of other parties', () => {
  test.each(titled(openToConfined))('through the %s %s', async (kind, _name, operation) => {
    // A query that is only ever refused has shown nothing. If this fails, add to ARGUMENTS or SEEDING_STEPS.
    if (kind === 'query' && operation.concernsParties) expect((await call(confined, operation)).errors).toBeUndefined();
    expect(await leaksThrough(operation)).toEqual([]);
  });

  test('through the result of any job that it may ask for', async () => {
    for (const { kind, parameters } of await confined.get('{ jobKinds { kind parameters } }')) {
      const plain = (name: string) => [name, plainValue(name, /date|day|from|to/i.test(name) ? 'Date' : 'String')];
      const run = async (given: object) => {
        const { job, errors } = await confined.get(
          'mutation($kind: String!, $with: JSON) { jobEnqueue(kind: $kind, parameters: $with) { job { id } errors { message } } }',
          { kind, with: { ...Object.fromEntries((parameters.required ?? []).map(plain)), ...given } },
        );
        return job ? confined.finished(job.id) : errors;
      };
      const named = Object.keys(parameters.properties ?? {}).flatMap((name) =>
        OTHERS_CODES.map((code) => ({ [name]: code })),
      );
      for (const given of [{}, ...named]) expect([kind, await leaksOf(run, given)]).toEqual([kind, []]);
    }
  });
});
