import type { ApiClient } from '../support/client';
import { Model, PARTIES, SET_UP } from '../support/model';
import { linearLosses, riskFile } from '../support/risk-file';

// A made-up firm. Each family has one use: HSI takes fills and busts, HSTECH fills alone, and HSCEI reservations.

export const HSTECH = { series: 'HTIH6', limit: 30_000, warning: 24_000 };
export const HSCEI = { series: 'HHIH6', limit: 25_000 };

/** The accounts that trade HSTECH and HSCEI, with the parties that each counts for. */
export const PARTIES_ABOVE = { NET0: ['P0', 'P3'], NET1: ['P1', 'P2', 'P3'] };

/** Over the reporting level of 500, so that every party has a report on every day. */
export const STANDING_HSCEI = Object.keys(PARTIES_ABOVE).map((account) => ({
  account,
  series: 'HHIM6',
  quantity: 600,
}));

/** At 100,000 a contract its net margin is 510m, against a limit of three times its capital of 100m. */
const CLEARER = 'CLEARER';
export const STANDING_OF_CLEARER = { account: CLEARER, series: 'HSIJ6', quantity: 5100 };

const DELTA_HUNDREDTHS = { HSI26000C6: 55, HSI25000O6: -31 };
const CONTROLLED_BY_P3 = ['P0', 'P2'];

const reportNotices = (type: string) => [CLEARER, ...PARTIES].map((party) => `${type} ${party} 2026-03-10`);

/**
 * The instants that the clock is moved to, with the notices that each calls for. A report is due at 12:00 on the next
 * business day, with a reminder at 10:00. An unpaid excess is due at that day's close, with a reminder at 09:00.
 */
export const STAGES = [
  { at: '2026-03-10T10:00:00+08:00', notices: [] },
  { at: '2026-03-10T16:40:00+08:00', notices: [`REMEDIAL_CASE_OPENED ${CLEARER} 2026-03-10`] },
  {
    at: '2026-03-11T10:10:00+08:00',
    notices: [`REMEDIAL_CASE_REMINDER ${CLEARER} 2026-03-10`, ...reportNotices('REPORT_DUE')],
  },
  {
    at: '2026-03-11T16:40:00+08:00',
    notices: [`REMEDIAL_CASE_OVERDUE ${CLEARER} 2026-03-10`, ...reportNotices('REPORT_OVERDUE')],
  },
];

/** The events that tell of a deadline, in the form of `STAGES`. */
export const noticesIn = (events): string[] =>
  events
    .filter(({ type }) => /^(REPORT_(DUE|OVERDUE)|REMEDIAL_CASE_(OPENED|REMINDER|OVERDUE))$/.test(type))
    .map(({ type, party, details }) => `${type} ${party.code} ${details.tradingDay ?? details.foundOn}`);

export async function setUpFirm(client: ApiClient) {
  await client.load('parties', `${SET_UP.parties}\n${CLEARER}`);
  await client.load('accounts', SET_UP.accounts);
  await client.change(`accountSet(input: { code: "${CLEARER}", party: "${CLEARER}", participant: "${CLEARER}" })`);
  for (const party of CONTROLLED_BY_P3)
    await client.change(`controlLinkAdd(input: { party: "${party}", controller: "P3" })`);
  for (const [series, hundredths] of Object.entries(DELTA_HUNDREDTHS))
    await client.change(`deltasSet(deltas: [{ series: "${series}", delta: "${hundredths / 100}" }])`);
  const series = [{ name: STANDING_OF_CLEARER.series, losses: linearLosses(10_000) }];
  const commodities = [{ code: 'HSI', riskExponent: 1, series }];
  await client.load('risk-parameters', riskFile({ date: '2026-03-09', commodities }));
  await client.change(`capitalSet(input: { participant: "${CLEARER}", liquidCapital: 100000000 })`);
}

/** The firm as it was set up, with no fills. */
export function modelOfFirm() {
  const model = new Model();
  for (const party of CONTROLLED_BY_P3) model.links.add(`${party} P3`);
  for (const [series, hundredths] of Object.entries(DELTA_HUNDREDTHS)) model.deltas.set(series, hundredths);
  return model;
}
