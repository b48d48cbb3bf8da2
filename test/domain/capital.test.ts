import fc from 'fast-check';
import { caseStanding, spellsOf } from '../../src/domain/capital/cases';
import { CapitalLedger } from '../../src/domain/capital/entries';
import { matchExcesses } from '../../src/domain/capital/night-excesses';
import { marginsOf, netPoolOf, ParticipantBook } from '../../src/domain/capital/pooling';
import { termsOn } from '../../src/domain/capital/terms';
import { apportionmentDay, depositDay, isNight } from '../../src/domain/capital/timing';
import { decimal } from '../../src/domain/decimal';
import { MarginModel } from '../../src/domain/margin/model';
import { ACCOUNT_KINDS } from '../../src/domain/parties';
import { parseInstant } from '../../src/domain/time';
import { rulebookOf } from '../support/domain';
import { linearLosses, readRiskFile, riskFile } from '../support/risk-file';

const rulebook = rulebookOf();

/** Capital is 100, so the net limit is 300. Each close is a date and a net margin; each entry a kind, value and date. */
function cases(closes, entries, now: string) {
  const ledger = new CapitalLedger(
    [['LIQUID_CAPITAL', 100, '2018-01-01'], ...entries].map(([kind, value, effectiveFrom]) => ({
      kind,
      value: decimal(value),
      effectiveFrom,
      participant: 'P',
      currency: null,
    })),
  );
  const spells = spellsOf(
    closes.map(([date, net]) => ({
      date,
      provisional: false,
      grossMargin: net && decimal(net),
      netMargin: net && decimal(net),
    })),
    (date) => termsOn(ledger, 'P', date, rulebook.data.capital),
    now.slice(0, 10),
  );
  return spells.map((spell) => ({
    foundOn: spell.foundOn,
    due: spell.finding.additionalMargin?.toFixed(),
    ...caseStanding(spell, null, rulebook, parseInstant(now)),
  }));
}

const PAID = [['ADDITIONAL_MARGIN_PAID', 10, '2018-01-01']];

test.each([
  // Closed on 3, 6 and 7 April.
  ['Easter 2026', '2026-03-27', '2026-04-15', '16:29', '16:30'],
  // Closed on 8 and 9 February.
  ['Lunar New Year 2027', '2027-01-29', '2027-02-16', '16:29', '16:30'],
  ['the half day before Lunar New Year 2027', '2027-01-22', '2027-02-05', '12:29', '12:30'],
])('ten business days of grace, at %s', (_name, foundOn, deadlineOn, before, close) => {
  expect(cases([[foundOn, 340]], PAID, `${deadlineOn}T${before}`)).toMatchObject([{ state: 'IN_GRACE', deadlineOn }]);
  expect(cases([[foundOn, 340]], PAID, `${deadlineOn}T${close}`)).toMatchObject([{ state: 'OVERDUE' }]);
});

test('a deadline past the calendar names the missing year, and the case still opens', () => {
  expect(cases([['2027-12-28', 340]], PAID, '2027-12-28T17:00')).toMatchObject([
    { state: 'IN_GRACE', deadlineOn: null, deadlineProblem: expect.stringContaining('2028') },
  ]);
});

test('a later close changes the amount and not the clock, and an unknown one changes nothing', () => {
  const closes = [
    ['2026-03-27', 340],
    ['2026-03-30', null],
    ['2026-03-31', 380],
  ];
  expect(cases(closes, PAID, '2026-03-31T17:00')).toMatchObject([
    { foundOn: '2026-03-27', due: '20', state: 'IMMEDIATE', deadlineOn: '2026-04-01', graceEndsOn: '2026-04-15' },
  ]);
});

test('a close exactly at the limit cures, and the next excess starts a new clock', () => {
  const closes = [
    ['2026-03-27', 340],
    ['2026-03-30', 300],
    ['2026-03-31', 301],
  ];
  expect(cases(closes, PAID, '2026-03-31T17:00')).toMatchObject([
    { state: 'CURED' },
    { state: 'IN_GRACE', foundOn: '2026-03-31', deadlineOn: '2026-04-17' },
  ]);
});

test.each([
  ['2026-03-10T17:14', false],
  ['2026-03-10T17:15', true],
  ['2026-03-11T02:59', true],
  ['2026-03-11T03:00', false],
  ['2026-03-14T20:00', false],
  ['2026-07-20T17:00', true],
  ['2027-02-05T20:00', false],
])('whether %s is in a T+1 session', (instant, expected) => {
  expect(isNight(rulebook, parseInstant(instant))).toBe(expected);
});

test('a bank holiday of both the UK and the US has no T+1 limit', () => {
  const nights = ['2025-05-26', '2025-05-27'].map((date) => isNight(rulebook, parseInstant(`${date}T20:00`)));
  expect(nights).toEqual([false, true]);
});

test('what a late fill adds to the end of a closed T+1 breach is a new one', () => {
  const at = (time: string) => parseInstant(`2026-03-10T${time}`);
  const excess = { opening: { at: at('20:00') }, peak: { at: at('20:00') }, closing: { at: at('21:00') } };
  const raised = (closed: string) => ({ id: 'first', openedAt: at('20:00'), closedAt: at(closed) });
  expect(matchExcesses([excess], [raised('21:00')])).toMatchObject([{ raised: { id: 'first' } }]);
  expect(matchExcesses([excess], [raised('20:30')])).toMatchObject([{ raised: null, opening: { at: at('20:30') } }]);
});

test('what comes too late for its day counts from the next trading day', () => {
  expect(apportionmentDay(rulebook, parseInstant('2026-03-13T11:59'), '12:00')).toBe('2026-03-13');
  expect(apportionmentDay(rulebook, parseInstant('2026-03-14T09:00'), '12:00')).toBe('2026-03-16');
  expect(depositDay(rulebook, parseInstant('2026-03-13T17:14'))).toBe('2026-03-13');
  expect(depositDay(rulebook, parseInstant('2026-03-13T17:15'))).toBe('2026-03-16');
});

describe('pooling', () => {
  const names = { HSIJ6: 90_000, HSIM6: 90_000, HSI26000D6: 45_000, HSI26000P6: -42_000 };
  const keys = ['HSIJ2026', 'HSIM2026', 'HSI26000D2026', 'HSI26000P2026'];
  const holding = fc.record({ series: fc.constantFrom(...keys), long: fc.nat(50), short: fc.nat(50) });
  const account = (kind, held) => ({ account: 'A', participant: 'P', kind, held });
  let model: MarginModel;

  beforeAll(async () => {
    const series = Object.entries(names).map(([name, range]) => ({
      name,
      losses: linearLosses(range),
      delta: (range / 90_000).toFixed(4),
      price: 300,
    }));
    const commodities = [{ code: 'HSI', spreads: [{ rate: 7000 }], shortOptionRate: 5000, series }];
    const { parameters } = await readRiskFile(riskFile({ date: '2026-03-10', commodities }));
    model = new MarginModel(parameters, rulebook, '2026-03-10');
  });

  function bookOf(accounts) {
    const book = new ParticipantBook(model);
    for (const each of accounts) book.post(each, 1);
    return book;
  }

  test('splitting positions over omnibus accounts changes neither margin', () => {
    fc.assert(
      fc.property(fc.array(fc.array(holding)), (parts) => {
        const split = bookOf(parts.map((held) => account('OMNIBUS_CLIENT', held)));
        expect(marginsOf(split.margin())).toEqual(
          marginsOf(bookOf([account('OMNIBUS_CLIENT', parts.flat())]).margin()),
        );
      }),
    );
  });

  test('a running net margin is that of the whole book after each account is added', () => {
    const accounts = fc.array(fc.tuple(fc.constantFrom(...ACCOUNT_KINDS), fc.array(holding)));
    fc.assert(
      fc.property(accounts, accounts, (still, added) => {
        const book = bookOf(still.map(([kind, held]) => account(kind, held)));
        const running = book.runningNet();
        for (const [index, [kind, held]] of added.entries()) {
          for (const change of held) running.move(netPoolOf({ code: `A${index}`, kind }), change);
          book.post(account(kind, held), 1);
          expect(running.total()).toEqual(marginsOf(book.margin()).netMargin);
        }
      }),
      { numRuns: 30 },
    );
  });

  test('an account that is taken out leaves no trace', () => {
    const anyAccount = fc
      .tuple(fc.constantFrom(...ACCOUNT_KINDS), fc.array(holding))
      .map(([kind, held]) => account(kind, held));
    fc.assert(
      fc.property(fc.array(anyAccount), anyAccount, (others, leaver) => {
        const book = new ParticipantBook(model, bookOf([leaver, ...others]).state);
        book.post(leaver, -1);
        expect(book.margin()).toEqual(bookOf(others).margin());
      }),
    );
  });

  test.each([
    ['HOUSE', '0', '0'],
    ['MARKET_MAKER', '180000', '180000'],
    ['INDIVIDUAL_CLIENT', '180000', '0'],
    ['CLIENT_OFFSET_CLAIM', '180000', '0'],
    ['OMNIBUS_CLIENT', '540000', '0'],
    ['SINK', '540000', '180000'],
  ])('two %s accounts with opposite positions', (kind, gross, net) => {
    const sides = [
      { long: 2, short: 1 },
      { long: 1, short: 2 },
    ];
    const margins = marginsOf(bookOf(sides.map((side) => account(kind, [{ series: 'HSIJ2026', ...side }]))).margin());
    expect([margins.grossMargin?.toFixed(), margins.netMargin?.toFixed()]).toEqual([gross, net]);
  });
});
