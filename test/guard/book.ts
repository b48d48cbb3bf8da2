import { randomUUID } from 'node:crypto';
import { setCapital, settled } from '../support/capital';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { linearLosses, riskFile } from '../support/risk-file';
import type { Service } from '../support/service';

/**
 * A made-up book for walking the schema. The confined key has DESK, with FUND and the account OWN beneath it. Whatever
 * it must not see has SECRET in its code, name, id or note.
 */
export const OWN_PARTY = 'DESK';
export const OTHERS_CODES = ['SECRET-GROUP', 'SECRET-FUND', 'SECRET-1'];
/** A series' name can hold no mark, so this is one that only the other side holds, before and after its adjustment. */
export const OTHERS_SERIES = ['XBN47.50F6', 'XBA43.18F6'];
const TODAY = '2026-03-10';
const YESTERDAY = '2026-03-09';
const CLASS_COLUMNS = 'code,kind,stock_code,contract_size,position_limit,effective_from';
const executedAt = `${YESTERDAY}T11:00:00+08:00`;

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
    await admin.record(fill('SECRET-2', 'HHIM6', 650, { executedAt }), fill('OWN', 'HHIM6', 650, { executedAt }));
    expect(await admin.runJob('DAY_CLOSE', { date: YESTERDAY })).toMatchObject({ state: 'SUCCEEDED' });
    expect(await admin.list('reports', 'id', 'party: "SECRET-FUND"')).not.toEqual([]);
  },
  async history(admin) {
    for (const account of ['SECRET-2', 'OWN']) {
      const late = (id: string, quantity: number) =>
        fill(account, 'HTIM6', quantity, { id: `${account}-${id}`, executedAt });
      await admin.record(late('late', 31_000));
      expect(await admin.correct(`${account}-late`, late('corrected', 32_000))).toMatchObject({ errors: [] });
    }
    const days = await admin.list('breachDays', 'party { code }', `from: "${YESTERDAY}", to: "${YESTERDAY}"`);
    expect(days.map(({ party }) => party.code)).toEqual(expect.arrayContaining(['SECRET-FUND', 'FUND']));
  },
  async tiering(admin) {
    await admin.load('classes', `${CLASS_COLUMNS}\nZQA,OPTIONS,99001,1000,100000,2026-01-02`);
    await admin.record(fill('SECRET-1', 'ZQA50.00F6', 56_000), fill('OWN', 'ZQA50.00F6', 56_000));
    await admin.load('turnover', 'stock_code,issued_shares,turnover_shares\n99001,8000000000,1200000000');
    expect(await admin.runJob('TIER_REVIEW')).toMatchObject({ state: 'SUCCEEDED' });
    const [{ excesses }] = await admin.list('tierReviews', 'excesses { nodes { party { code } } }');
    expect(excesses.nodes.map(({ party }) => party.code)).toEqual(expect.arrayContaining(['SECRET-FUND', 'FUND']));
  },
  async adjustments(admin) {
    await admin.load('classes', `${CLASS_COLUMNS}\nXBN,OPTIONS,99801,1000,50000,2026-01-02`);
    await admin.record(
      fill('SECRET-2', OTHERS_SERIES[0], 600, { executedAt }),
      fill('OWN', 'XBN45.00R6', 250, { executedAt }),
    );
    await admin.change(`corporateActionAnnounce(input: {
      stockCode: "99801", exDate: "${TODAY}", event: { bonusIssue: { newShares: "1", heldShares: "10" } }
      roots: [{ kind: OPTIONS, from: "XBN", to: "XBA" }]
    })`);
    expect(await admin.runJob('CORPORATE_ACTION')).toMatchObject({ state: 'SUCCEEDED' });
    expect(await admin.positions('account: "SECRET-2"')).toContainEqual(
      expect.objectContaining({ series: OTHERS_SERIES[1] }),
    );
  },
  async margin(admin) {
    const held = { HSI: ['HSIH6', 'HSI26000C6'], HHI: ['HHIM6'], HTI: ['HTIM6'] };
    const commodities = Object.entries(held).map(([code, names]) => ({
      code,
      series: names.map((name) => ({ name, losses: linearLosses(9000), delta: '0.5', price: 600 })),
    }));
    await admin.load('risk-parameters', riskFile({ date: YESTERDAY, commodities }));
  },
  /** Each side clears an account of the other's, and each has a remedial case. */
  async capital(admin) {
    await admin.load('accounts', 'account,party,participant\nSECRET-CLEARED,SECRET-FUND,DESK');
    await admin.record(fill('SECRET-CLEARED', 'HHIM6', 400, { id: 'SECRET-cleared', executedAt }));
    await admin.change('capitalSettingsSet(input: { defaultParticipant: "SECRET-GROUP" })');
    for (const participant of ['SECRET-GROUP', 'DESK'])
      await setCapital(admin, `participant: "${participant}", liquidCapital: "100000", effectiveFrom: "${YESTERDAY}"`);
    for (const participant of ['SECRET-GROUP', 'DESK'])
      await eventually(async () =>
        expect((await settled(admin, 'openCase { id }', participant)).openCase).toBeTruthy(),
      );
    const [{ id }] = await admin.list('remedialCases', 'id', 'participant: "SECRET-GROUP"');
    await admin.change(`remedialCaseExtend(input: { id: "${id}", until: "2026-04-30", conditions: "SECRET terms" })`);
  },
  /** Market data is no party's, but its lists and its log must not be empty when they are walked. */
  async market(admin) {
    await admin.load('securities', 'stock_code,spread_table\n99001,A');
    await admin.get(`mutation { marketTradesRecord(trades: [
      { id: "1", series: "HSIH6", price: "25800", executedAt: "${TODAY}T09:40:00+08:00" }
      { id: "2", series: "HSIH6", price: "24000", executedAt: "${TODAY}T09:50:00+08:00" }
    ]) { results { id } } }`);
    expect(await admin.list('volatilityEvents', 'type')).toContainEqual({ type: 'TRIGGERED' });
  },
  async projections(admin) {
    expect(await admin.runJob('PROJECTION')).toMatchObject({ state: 'SUCCEEDED' });
  },
};

/** What an operation needs beyond plain values, by the path of the argument. */
export const ARGUMENTS: Record<string, Record<string, unknown>> = {
  series: { name: 'HSIH6' },
  breachDays: { from: YESTERDAY },
  limitHistories: { from: YESTERDAY },
  participant: { code: 'DESK' },
  whatIf: { 'trades.account': 'OWN' },
  capitalWhatIf: {
    'input.trades.account': 'OWN',
    'input.capital.participant': 'DESK',
    'input.capital.liquidCapital': '1',
  },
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
