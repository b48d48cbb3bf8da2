import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { startService, type Service } from '../support/service';

let service: Service;
beforeAll(async () => void (service = await startService()));

const file = (...rows) => ['account,series,net', ...rows].join('\n');
const book = async () => (await service.positions()).map((p) => `${p.account} ${p.long - p.short}`).sort();
const skipping = { skipBadRows: 'true' };

test('a dry run shows how the file was understood, by the options given', async () => {
  const bytes = gzipSync(iconv.encode('Made up\nRef;Symbol;Lots;Desk\n陈;HK.HSI2603;1.000-;x', 'gb18030'));
  const options = { dryRun: 'true', encoding: 'GBK', columns: 'account=Ref', decimalMark: 'comma' };
  expect(await service.load('positions', bytes, options)).toMatchObject({
    reading: {
      format: 'CSV',
      encoding: 'gb18030',
      delimiter: ';',
      headerLine: 2,
      columns: { account: 'Ref', series: 'Symbol', quantity: 'Lots' },
      ignoredHeadings: ['Desk'],
      rows: 1,
    },
    differences: { first: [{ account: '陈', after: { long: 0, short: 1000 } }] },
  });
  await expect(service.submit('positions', bytes, { encoding: 'ebcdic' })).rejects.toThrow(/^400.*must be one of/);
});

test('skipping bad rows leaves their accounts as they were, even with allAccounts', async () => {
  await service.load('positions', file('GOOD,HSIH6,1', 'BAD,HSIH6,-2', 'ABSENT,HSIH6,3'));
  const options = { ...skipping, allAccounts: 'true' };
  expect(await service.load('positions', file('GOOD,HSIH6,4', 'BAD,HSIH6,5', 'BAD,HSIJ6,x'), options)).toMatchObject({
    errorCount: 1,
    problems: [{ line: 4 }],
    skippedAccounts: { count: 1, first: ['BAD'] },
  });
  expect(await book()).toEqual(['BAD -2', 'GOOD 4']);

  for (const content of [
    file('GOOD,HSIH6,6', ',HSIH6,-9'),
    file('BAD,HSIH6,x'),
    file('BAD,HSIH6,1', 'BAD,HSIJ6,x'),
    '',
  ]) {
    expect((await service.upload('positions', content, options)).error).toMatch(/Nothing was changed/);
  }
  expect((await service.upload('positions', file(), skipping)).error).toMatch(/no positions/);
  expect(await book()).toEqual(['BAD -2', 'GOOD 4']);
});

test('skipping takes the good fills, and lists a hundred of the rest', async () => {
  const bad = Array.from({ length: 120 }, (_, index) => `b${index},F,HSIH6,BUY,0.5`);
  const fills = ['id,account,series,side,quantity', 'f1,F,HSIH6,BUY,3', 'f1,F,HSIH6,BUY,4', ...bad].join('\n');
  const { recorded, errorCount, problems } = await service.load('fills', fills, skipping);
  expect([recorded, errorCount, problems.filter(({ severity }) => severity === 'ERROR').length]).toEqual([1, 121, 100]);
});

test('a file that is too large is refused before it is sent', async () => {
  const status = await new Promise((resolve, reject) => {
    const headers = { authorization: `Bearer ${service.key}`, 'content-length': 2 ** 30 };
    const upload = request(`${service.url}/imports/positions`, { method: 'POST', headers }, ({ statusCode }) => {
      resolve(statusCode);
      upload.destroy();
    });
    upload.on('error', reject).flushHeaders();
  });
  expect(status).toBe(413);
});
