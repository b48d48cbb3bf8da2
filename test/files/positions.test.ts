import { holding, lines, positions, refusal } from './reading';

const csv = (...rows: string[]) => lines('account,series,net', ...rows);
const semicolons = (...nets: string[]) => lines('account;series;net', ...nets.map((net, at) => `A${at};HSIH6;${net}`));

describe('the shape of a table', () => {
  test('may have titles, blank rows, rules, repeated headers, totals and a footer', async () => {
    const header = ' Short Qty ,Note,A/C No.,合約 Contract,LONG (lots)';
    const file = lines(
      'Made-up Broker',
      'As at:,10/03/2026,,,',
      '',
      header,
      '---,---,---,---,---',
      '5,x,007,hsih6,',
      ',,,,',
      header,
      '0,,007,HSIH6,2',
      '5,,007,小計,2',
      '5,,Total,,2',
      '*** End of report ***',
    );
    expect(await positions(file)).toMatchObject({
      ...holding('007 HSIH2026 2 5'),
      notices: [/line 10: .*total/, /line 11: .*total/, /line 12: .*remark/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
      reading: { headerLine: 4, rows: 2, columns: { account: 'A/C No.' }, ignoredHeadings: ['Note'] },
    });
  });

  test('may change its order under a second header', async () => {
    const file = lines('account,series,long,short', 'A,HSIH6,1,2', 'account,series,short,long', 'B,HSIH6,1,2');
    expect(await positions(file)).toMatchObject(holding('A HSIH2026 1 2', 'B HSIH2026 2 1'));
  });

  test('an account named TOTAL is an account', async () => {
    expect(await positions(csv('TOTAL,HSIH6,-5'))).toMatchObject(holding('TOTAL HSIH2026 0 5'));
    expect(await positions(csv('TOTAL,HSIY6,-5'))).toMatchObject(refusal(/line 2: .*no month Y/));
    expect(await positions(csv('TOTAL,HSIH6,-5', 'TOTAL,,-5'))).toMatchObject(refusal(/line 3: .*could be a total/));
  });

  test('two headings for one column need a mapping only where they differ', async () => {
    const file = (other: string) => `Acct,A/C No,series,net\nA,${other},HSIH6,1`;
    expect(await positions(file('A'))).toMatchObject(holding('A HSIH2026 1 0'));
    expect(await positions(file('B'))).toMatchObject(refusal(/line 1: .*"Acct" and "A\/C No".*option columns/));
    expect(await positions(file('B'), { columns: 'account=a/c no' })).toMatchObject(holding('B HSIH2026 1 0'));
  });

  test.each([
    [lines('A,HSIH6,-9', csv('B,HSIH6,1')), /line 1: The row looks like data/],
    ['Title\naccount,series,Long (HKD),Short (HKD)\nA,HSIH6,1,2', /line 2: The header must name/],
    ['account,series,net,net\nA,HSIH6,1,2', /two columns that could be the net/],
    ['account,series,net,date\nA,HSIH6,1,2026-03-09\nA,HSIH6,1,2026-03-10', /line 3: .*one day's positions/],
    [csv('1.23457E+11,HSIH6,1'), /spoilt by a spreadsheet/],
    [csv(',HSIH6,1'), /line 2: The account is empty/],
    ['', /^f: The file is empty/],
  ])('refuses %j', async (file, message) => expect(await positions(file)).toMatchObject(refusal(message)));

  test('positions that say they are of another day get a notice', async () => {
    const dated = (day: string) => positions(`account,series,net,as of\nA,HSIH6,1,${day}\nB,HSIH6,2,${day}`);
    expect((await dated('10-Mar-26')).notices).toEqual([]);
    expect(await dated('27/02/2026 16:30')).toMatchObject({
      ...holding('A HSIH2026 1 0', 'B HSIH2026 2 0'),
      notices: [expect.stringMatching(/line 2: .*of 2026-02-27, but are taken as of 2026-03-10/)],
    });
  });

  test('an account is one however it is guarded or widened', async () => {
    expect(await positions(csv('="007",HSIH6,1', "'007,HSIH6,1", '００７,ＨＳＩＨ６,１'))).toMatchObject(
      holding('007 HSIH2026 3 0'),
    );
  });
});

describe('a quantity', () => {
  test.each([
    ['1,234', '1234 0'],
    ['(1,234)', '0 1234'],
    ['1 234-', '0 1234'],
    ['−12', '0 12'],
    ['+12.00', '12 0'],
    ['12,00', '12 0'],
    ['1.234,00', '1234 0'],
    ['1.234.567', '1234567 0'],
    ['—', '0 0'],
  ])('of %s', async (text, held) =>
    expect(await positions(csv(`A,HSIH6,"${text}"`))).toMatchObject(holding(`A HSIH2026 ${held}`)),
  );

  test.each(['1.5', '1,5', '1.234', '1.000', '1,23,4', '(-5)', '5%', '1.2E+5', '1 2', 'N/A', '2147483648'])(
    'of %s is refused',
    async (text) => {
      expect(await positions(csv(`A,HSIH6,"${text}"`))).toMatchObject(refusal(/^f line 2: /));
    },
  );

  test('that could be read in two ways follows the rest of the file, or the option', async () => {
    const first = async (file: string, options?) => (await positions(file, options)).held[0];
    expect(await first(semicolons('1.000', '2,00'))).toBe('A0 HSIH2026 1000 0');
    expect(await first(semicolons('1.000', '2.00'))).toBe('A0 HSIH2026 1 0');
    expect(await first(semicolons('1,000', '0,000'))).toBe('A0 HSIH2026 1 0');
    expect(await first(semicolons('1,000', '2,345'))).toBe('A0 HSIH2026 1000 0');
    expect(await first(semicolons('1.000'), { decimalMark: 'comma' })).toBe('A0 HSIH2026 1000 0');
    expect(await positions(semicolons('1,000'))).toMatchObject(refusal(/could be 1000 or 1\..*decimalMark/));
  });

  test('that is blank is none, with a notice', async () => {
    expect(await positions(csv('A,HSIH6,'))).toMatchObject({
      ...holding('A HSIH2026 0 0'),
      notices: [expect.stringMatching(/line 2: .*no quantity/)],
    });
  });

  test('may come with a side, which is never overlooked', async () => {
    const sided = (heading: string, ...rows: string[]) => positions(lines(`account,series,${heading},qty`, ...rows));
    expect(await sided('L/S', 'A,HSIH6,Long,1', 'A,HSIH6,淡倉,2', 'A,HSIH6,SHORT,-4')).toMatchObject(
      holding('A HSIH2026 1 6'),
    );
    expect(await sided('L/S', 'A,HSIH6,Long,-1')).toMatchObject(refusal(/side is long/));
    expect(await sided('L/S', 'A,HSIH6,,1')).toMatchObject(refusal(/side is empty/));
    expect(await sided('Way', 'A,HSIH6,S,1')).toMatchObject(refusal(/side=Way/));
  });

  test('that is short may have a minus only if a net bears it out', async () => {
    expect(await positions('account,series,long,short,net\nA,HSIH6,1,-3,-2')).toMatchObject(holding('A HSIH2026 1 3'));
    expect(await positions('account,series,long,short\nA,HSIH6,1,-3')).toMatchObject(refusal(/is negative/));
  });
});

describe('a series', () => {
  // June 2026 ends on Tuesday the 30th, so its monthly expiry is the 29th.
  test.each([
    ['HK.HSI2610', 'HSIV2026'],
    ['HK.TCH260629C470000', 'TCH470F2026'],
    ['hk.tch260612p472500', 'TCH472.5R2026W12'],
    ['HK.HSI260330P26000000', 'HSI26000O2026'],
    ['HK.PHS260320C26000000', 'PHS26000C2026'],
  ])('%s is %s', async (name, key) =>
    expect(await positions(csv(`A,${name},1`))).toMatchObject(holding(`A ${key} 1 0`)),
  );

  test.each([
    ['HK.HSImain', /"HK.HSImain" is a continuous symbol/],
    ['HK.HSI1610', /No HSI contract of 2016/],
    ['HK.TCH260631C470000', /not a date/],
  ])('%s is refused', async (name, message) =>
    expect(await positions(csv(`A,${name},1`))).toMatchObject(refusal(message)),
  );

  const inParts = (parts: string) => positions(`account,product,expiry,strike,call/put,net\nA,${parts},1`);

  test.each([
    ['hsi,Mar-26,,', 'HSIH2026'],
    ['HSI,202603,0,F', 'HSIH2026'],
    ['HSI,30/03/2026,"26,000",Put', 'HSI26000O2026'],
    ['HSI,2026年3月13日,26000,認購', 'HSI26000C2026W13'],
    ['HSI,02/04/2026,26000,C', 'HSI26000D2026W02'],
    ['TCH,2026-06,472.50,C', 'TCH472.5F2026'],
  ])('in the parts %s is %s', async (parts, key) =>
    expect(await inParts(parts)).toMatchObject(holding(`A ${key} 1 0`)),
  );

  test.each([
    ['HSI,2026-03,26000,', /no call_put/],
    ['HSI,2026-03,,C', /strike is empty/],
    ['HSI,2026-04-01,26000,C', /No option expires on 2026-04-01/],
    // The Thursday before Good Friday. Read day-first, it would drop out as expired.
    ['HSI,04/02/2026,26000,C', /2026-04-02 is likelier/],
    ['HSI,26-Mar,,', /not a month or a date/],
  ])('in the parts %s is refused', async (parts, message) =>
    expect(await inParts(parts)).toMatchObject(refusal(message)),
  );

  test('that is named must agree with any parts beside it', async () => {
    const named = (row: string) => positions(`account,series,strike,c/p,net\nA,${row},1`);
    expect(await named('HSI26000O6,26000.00,P')).toMatchObject(holding('A HSI26000O2026 1 0'));
    expect(await named('HSIH6,26000,P')).toMatchObject(refusal(/does not agree/));
  });

  test('whose option columns were not recognised never passes for a future', async () => {
    expect(await positions('account,root,expiry,K,Flag,net\nA,HSI,2026-03,26000,Put,1')).toMatchObject(
      refusal(/as for an option/),
    );
  });
});

describe('a bad row', () => {
  test('takes its whole account with it', async () => {
    expect(await positions(csv('A,HSIH6,1', 'B,HSIH6,2', 'A,HSIJ6,x', 'A,HSIM6,3', 'C,HSIH6,1,000'))).toMatchObject({
      held: ['B HSIH2026 2 0'],
      skipped: ['A', 'C'],
      isFatal: false,
    });
  });

  test.each([',HSIH6,-9', 'HSIH6,-9', 'HSIH6,A,-9', 'East, Ltd,HSIH6,-9', '#N/A,HSIH6,-9'])(
    'cannot be skipped as %j, whose account cannot be told',
    async (row) => {
      expect(await positions(csv('A,HSIH6,1', row))).toMatchObject({ isFatal: true });
    },
  );
});

test('a header with no rows is noted, since a file of holders that is empty joins no accounts', async () => {
  expect((await positions('account,series,net')).notices).toEqual([expect.stringMatching(/no rows/)]);
});
