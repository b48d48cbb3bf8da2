import { headroom } from '../support/cli';

const files = { 'made-up.csv': 'account,series,net\nHOUSE,HHIM9,14181\nHOUSE,HHIH9,-5000\n' };
const check = (...flags: string[]) => headroom(['check', 'made-up.csv', '--date', '2019-03-18', ...flags], files);

test('check --ahead exits 1 on a breach that is still to come, and 0 short of it', async () => {
  const { code, stdout } = await check('--ahead', '8', '--json');
  expect(code).toBe(1);
  expect(JSON.parse(stdout).ahead).toMatchObject({
    lastDate: '2019-03-28',
    breaches: [{ party: 'HOUSE', date: '2019-03-28', cause: 'EXPIRY', exposure: '14181', unwind: '2181' }],
  });
  expect((await check('--ahead', '8')).stdout).toMatch(
    /2019-03-28 +HOUSE +HSCEI +NET_DELTA +EXPIRY +14,181 +12,000 +2,181/,
  );
  expect((await check('--ahead', '7')).code).toBe(0);
});

test('check --ahead exits 2 on a number of days that it cannot read', async () => {
  expect(await check('--ahead', 'soon')).toMatchObject({ code: 2, stderr: expect.stringContaining('whole number') });
});

test('check --ahead reads a file under its own headings', async () => {
  const own = { 'made-up.csv': files['made-up.csv'].replace('account,series,net', 'Who,What,How many') };
  const flags = ['--date', '2019-03-18', '--ahead', '8', '--json', '--columns', 'account=Who,series=What,net=How many'];
  const { stdout } = await headroom(['check', 'made-up.csv', ...flags], own);
  expect(JSON.parse(stdout).ahead.breaches).toMatchObject([{ unwind: '2181' }]);
});
