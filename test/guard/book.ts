import { randomUUID } from 'node:crypto';
import { fill } from '../support/client';
import type { Service } from '../support/service';

/**
 * A made-up book for walking the schema. The confined key has DESK, with FUND and the account OWN beneath it. Whatever
 * it must not see has SECRET in its code, name, id or note.
 */
export const OWN_PARTY = 'DESK';
export const OTHERS_CODES = ['SECRET-GROUP', 'SECRET-FUND', 'SECRET-1'];
const TODAY = '2026-03-10';

/** Each subject adds a step that leaves both sides something to list. They run in order, with the admin key. */
export const SEEDING_STEPS: Record<string, (admin: Service) => Promise<unknown>> = {
  async parties(admin) {
    await admin.load(
      'parties',
      `party,name,controlled_by\nFUND,Fund,DESK\nDESK,Desk,SECRET-GROUP
SECRET-FUND,SECRET fund,SECRET-GROUP\nSECRET-GROUP,SECRET group,`,
    );
    await admin.load(
      'accounts',
      `account,party,controller,participant,kind\nOWN,FUND,SECRET-GROUP,SECRET-GROUP,\nMANAGED,SECRET-FUND,DESK,DESK,
SECRET-1,SECRET-FUND,,SECRET-GROUP,\nSECRET-2,SECRET-FUND,,SECRET-GROUP,\nSECRET-OMNIBUS,SECRET-FUND,,SECRET-GROUP,OMNIBUS_CLIENT`,
    );
  },
  async positions(admin) {
    await admin.change('deltasSet(deltas: [{ series: "HSI26000C6", delta: "0.5" }])');
    const file = 'account,series,net\nSECRET-1,HSIH6,20000\nSECRET-OMNIBUS,HSI26000C6,600';
    await admin.load('positions', file, { name: 'SECRET.csv' });
  },
  async fills(admin) {
    await admin.record(
      fill('SECRET-1', 'HSIH6', 1, { id: 'SECRET-fill' }),
      fill('SECRET-1', 'HSIH6', 1, { id: 'SECRET-busted' }),
      fill('OWN', 'HSIH6', 16_000),
      fill('MANAGED', 'HSIH6', 1),
    );
    await admin.change('fillBust(id: "SECRET-busted", reason: "SECRET reason")');
  },
  async breaches(admin) {
    const [{ id }] = await admin.list('breaches', 'id', 'party: "SECRET-FUND"');
    await admin.change(`breachAcknowledge(id: "${id}", note: "SECRET note")`);
    await admin.change('warningThresholdSet(input: { party: "SECRET-FUND", share: "0.5" })');
  },
  async orders(admin) {
    for (const account of ['SECRET-1', 'OWN'])
      await admin.change(
        `reservationCreate(input: { orderId: "${account}-order", account: "${account}", series: "HHIH6", side: BUY, quantity: 1 })`,
      );
  },
  async approvals(admin) {
    for (const party of ['SECRET-GROUP', 'FUND']) {
      const terms = `party: "${party}", family: "HSCEI", reference: "${party} letter", effectiveUntil: "2026-06-30"`;
      await admin.change(`approvalRecord(input: { ${terms}, limit: 50000 })`);
      await admin.change(`internalLimitRecord(input: { ${terms}, limit: 40000 })`);
    }
  },
  async reporting(admin) {
    const executedAt = '2026-03-09T11:00:00+08:00';
    await admin.record(fill('SECRET-2', 'HHIM6', 650, { executedAt }), fill('OWN', 'HHIM6', 650, { executedAt }));
    expect(await admin.runJob('DAY_CLOSE', { date: '2026-03-09' })).toMatchObject({ state: 'SUCCEEDED' });
    expect(await admin.list('reports', 'id', 'party: "SECRET-FUND"')).not.toEqual([]);
  },
  async projections(admin) {
    expect(await admin.runJob('PROJECTION')).toMatchObject({ state: 'SUCCEEDED' });
  },
};

/** What an operation needs beyond plain values, by the path of the argument. */
export const ARGUMENTS: Record<string, Record<string, unknown>> = {
  series: { name: 'HSIH6' },
};

/** Arguments that name no party's affairs. Every other text or id is also tried with the other side's. */
export const NEUTRAL: Record<string, unknown> = {
  series: 'HSIH6',
  family: 'HSI',
  after: '0',
  note: 'Made up',
  reason: 'Made up',
};

const OWN: Record<string, unknown> = { account: 'OWN', party: 'FUND', code: 'FUND', participant: 'DESK' };

export function plainValue(name: string, type: string): unknown {
  const byType = {
    Int: 1,
    Float: 1,
    Decimal: '1',
    Boolean: true,
    JSON: {},
    Date: TODAY,
    DateTime: `${TODAY}T10:00:00+08:00`,
  };
  return byType[type] ?? NEUTRAL[name] ?? OWN[name] ?? (type === 'ID' ? randomUUID() : 'made-up');
}
