import { decimal } from '../../src/domain/decimal';
import { parseFixed } from '../../src/domain/fixed';
import { lineOf } from '../../src/domain/limits/lines';
import { grouped, lineInWords } from '../../src/domain/wording';

test('thousands are grouped, and decimals are left as they are', () => {
  expect([999, 1000, decimal('-1234567.12345'), parseFixed('15000.5')].map(grouped)).toEqual([
    '999',
    '1,000',
    '-1,234,567.12345',
    '15,000.5',
  ]);
});

test('a line is named in words, with its bucket', () => {
  expect([lineOf('HSI', 'NET_DELTA'), lineOf('HSI', 'MINI_DELTA', 'FUTURES')].map(lineInWords)).toEqual([
    'HSI net delta',
    'HSI mini delta (futures)',
  ]);
});
