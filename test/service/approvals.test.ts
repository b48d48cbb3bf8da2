import { fill } from '../support/client';
import { serviceForEachTest, startService, type Service } from '../support/service';

const start = serviceForEachTest();
const APPROVAL = 'approval { id state warnings { code } }';

const approve = (service, terms: string) => service.attempt(`approvalRecord(input: { ${terms} })`, APPROVAL);
const limitsOf = async (service, party: string) =>
  (await service.usages(`party: "${party}"`)).map(({ kind, basis, limit, status }) => [kind, basis, limit, status]);

describe('on one day', () => {
  let service: Service;
  beforeAll(async () => {
    service = await startService();
    await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nTCH,OPTIONS,700,100,50000');
    await service.load('parties', 'party,controlled_by\nFUND,MANAGER');
    await service.load(
      'accounts',
      'account,party,participant\nF,FUND,\nC,CAPPED,\nO,OTHER,\nS1,SPLIT,CP1\nS2,SPLIT,CP2\nW,WIDE,',
    );
  });

  test('an approval raises the limit of its party alone, and revoking it brings the breach back', async () => {
    await service.record(fill('F', 'HSIM6', 16_000));
    const terms = 'party: "FUND", family: "HSI", limit: 20001, effectiveUntil: "2026-12-31", reference: "L-1"';
    const { approval } = await approve(service, terms);
    expect(approval).toMatchObject({ state: 'IN_FORCE', warnings: [] });
    expect(await limitsOf(service, 'FUND')).toEqual([['NET_DELTA', 'REGULATORY', '20001', 'WITHIN']]);
    expect(await limitsOf(service, 'MANAGER')).toEqual([['NET_DELTA', 'REGULATORY', '15000', 'BREACH']]);
    expect((await approve(service, terms)).errors).toMatchObject([{ code: 'CONFLICT' }]);

    const revoke = `approvalRevoke(id: "${approval.id}", reason: "Withdrawn")`;
    await service.change(revoke);
    expect((await service.attempt(revoke)).errors).toMatchObject([{ code: 'CONFLICT', path: ['id'] }]);
    expect((await service.limitEvents('party: "FUND"')).map(({ type, cause }) => [type, cause.type])).toEqual([
      ['BREACH_OPENED', 'FILL'],
      ['BREACH_CLOSED', 'APPROVAL'],
      ['BREACH_OPENED', 'APPROVAL'],
    ]);
    expect(await service.list('approvals', 'state revocationReason', 'party: "FUND"')).toEqual([
      { state: 'REVOKED', revocationReason: 'Withdrawn' },
    ]);
  });

  test("an internal limit is tested apart, and a party's own stands before the one for all", async () => {
    await service.record(fill('C', 'HTIM6', 9000), fill('O', 'HTIM6', 9000));
    const cap = (terms: string) =>
      service.change(`internalLimitRecord(input: { family: "HSTECH", ${terms} })`, 'internalLimit { id }');
    const { internalLimit } = await cap('limit: 8000, reference: "Policy"');
    await cap('party: "OTHER", limit: 9000, reference: "Exception"');
    expect(await limitsOf(service, 'CAPPED')).toEqual([
      ['NET_DELTA', 'INTERNAL', '8000', 'BREACH'],
      ['NET_DELTA', 'REGULATORY', '30000', 'WITHIN'],
    ]);
    expect((await limitsOf(service, 'OTHER'))[0]).toEqual(['NET_DELTA', 'INTERNAL', '9000', 'AT_LIMIT']);

    await service.change(`internalLimitRevoke(id: "${internalLimit.id}", reason: "Lifted")`);
    expect(await limitsOf(service, 'CAPPED')).toEqual([['NET_DELTA', 'REGULATORY', '30000', 'WITHIN']]);
    expect(await service.list('breaches', 'basis', 'party: "CAPPED", open: false')).toEqual([{ basis: 'INTERNAL' }]);
  });

  test('an excess of 300% passes without a warning, and one contract more does not', async () => {
    const warningsAt = async (limit: number) => {
      const terms = `party: "WIDE", family: "HSI", limit: ${limit}, effectiveUntil: "2026-12-31", reference: "W${limit}"`;
      return (await approve(service, terms)).approval.warnings;
    };
    expect(await warningsAt(60_000)).toEqual([]);
    expect(await warningsAt(60_001)).toEqual([{ code: 'EXCESS_ABOVE_MAXIMUM' }]);
  });

  test('a class approved under section 4A is flagged while it is held at two participants', async () => {
    const terms = 'party: "SPLIT", family: "TCH-OPTIONS", limit: 80000, effectiveUntil: "2026-12-31", reference: "4A"';
    await approve(service, `${terms}, section4A: true`);
    const flags = async () => (await service.usages('party: "SPLIT", family: "TCH-OPTIONS"'))[0].flags;
    await service.record(fill('S1', 'TCH400.00F6', 60_000), fill('S2', 'HSIM6', 1));
    expect(await flags()).toEqual([]);
    await service.record(fill('S2', 'TCH400.00F6', 1));
    expect(await flags()).toEqual(['SEVERAL_PARTICIPANTS']);
    expect(await service.list('approvals', 'warnings { code }', 'party: "SPLIT"')).toEqual([
      { warnings: [{ code: 'SEVERAL_PARTICIPANTS' }] },
    ]);
  });

  test.each([
    ['party', 'NOT_FOUND', { party: '"NOBODY"' }],
    ['family', 'NOT_FOUND', { family: '"TCH"' }],
    ['kind', 'INVALID', { kind: 'NET_CONTRACTS' }],
    ['limit', 'INVALID', { limit: 15_000 }],
    ['limit', 'INVALID', { limit: '"20000.0000001"' }],
    ['effectiveFrom', 'INVALID', { effectiveFrom: '"2017-12-31"' }],
    ['effectiveUntil', 'INVALID', { effectiveUntil: '"2026-03-09"' }],
    ['reference', 'INVALID', { reference: '" "' }],
  ])('a bad %s is refused as %s, at its path', async (field, code, change) => {
    const good = { party: '"OTHER"', family: '"HSI"', limit: 20_000, effectiveUntil: '"2026-12-31"', reference: '"R"' };
    const terms = Object.entries({ ...good, ...change }).map((entry) => entry.join(': '));
    expect((await approve(service, terms.join())).errors).toMatchObject([{ code, path: ['input', field] }]);
    expect(await service.list('approvals', 'id', 'party: "OTHER"')).toEqual([]);
  });

  test("a confined key sees no other party's approvals, and cannot raise its own limit", async () => {
    const confined = await service.withKey('OPERATOR', ['SPLIT']);
    expect(await confined.list('approvals', 'reference')).toEqual([{ reference: '4A' }]);
    const terms = 'party: "SPLIT", family: "HSI", limit: 20000, effectiveUntil: "2026-12-31", reference: "Own"';
    await expect(approve(confined, terms)).rejects.toThrow('FORBIDDEN');
  });
});

test('a renewed approval raises no notice, and a general limit that rises past an approval stands', async () => {
  const service = await start({ at: '2025-06-25T10:00:00+08:00' });
  await service.load('accounts', 'account,party\nF,FUND');
  const fund = 'party: "FUND", family: "HSI", limit: 12000';
  await approve(service, `${fund}, effectiveFrom: "2025-06-28", effectiveUntil: "2025-12-31", reference: "Second"`);
  await approve(service, `${fund}, effectiveUntil: "2025-06-27", reference: "First"`);
  await service.record(fill('F', 'HSIU5', 100));
  expect((await service.runJob('APPROVAL_NOTICE')).result).toEqual({ events: 0 });
  service.jumpTo('2025-06-30T10:00:00+08:00');
  expect(await service.usages()).toMatchObject([{ limit: '12000' }]);
  service.jumpTo('2025-07-02T10:00:00+08:00');
  expect(await service.usages()).toMatchObject([{ limit: '15000' }]);
  expect(await service.limitEvents()).toEqual([]);
});
