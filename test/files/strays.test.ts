import { describeProblem, Problems } from '../../src/files/problems';
import { readBookFiles } from '../../src/services/check';
import { startService } from '../support/service';

const ACCOUNTS = 'account,party\n00101,East\n00102,East';
const POSITIONS = 'account,series,net\n101,HSIH6,1\n00102,HSIH6,1\n103,HSIH6,1';
const LOST_ZEROS = '"101" is not set up, but "00101" is';

test('a code that is written otherwise in another file of the book gets a notice', async () => {
  const source = (name: string, text: string) => ({ name, bytes: Buffer.from(text) });
  const files = {
    positions: source('positions', POSITIONS),
    accounts: source('accounts', ACCOUNTS),
    parties: source('parties', 'party,controlled_by\nEAST,MANAGER'),
  };
  const problems = new Problems();
  expect(await readBookFiles(files, '2026-03-10', problems)).not.toBeNull();
  expect(problems.listed.map(describeProblem)).toEqual([
    expect.stringContaining(`positions: ${LOST_ZEROS}`),
    expect.stringContaining('accounts: "East" is not set up, but "EAST" is'),
  ]);
});

test('an import names an account that has lost its leading zeros', async () => {
  const service = await startService();
  await service.load('accounts', ACCOUNTS);
  const { problems } = await service.load('positions', POSITIONS);
  expect(problems).toMatchObject([{ message: expect.stringContaining(LOST_ZEROS) }]);
});
