import { openQueue } from '../../src/runtime/queues';
import { ADMIN_KEY, startService, type Service } from '../support/service';
import { browserForTests } from './chromium';

const open = browserForTests();
let service: Service;

beforeAll(async () => {
  service = await startService({ workers: false });
});

const board = (password: string) => open(`${service.url}/queues`, { password });

test('an admin sees each lane, and a ticket that waits in one', async () => {
  const { queue, close } = openQueue('heavy', service.app.backends, service.app.log);
  await queue.add('RECONCILIATION', { id: 'made-up', attempt: 1 }).finally(close);

  const page = await board(ADMIN_KEY);
  for (const lane of ['urgent', 'imports', 'heavy']) await page.getByRole('link', { name: lane }).first().waitFor();
  await page.goto(`${service.url}/queues/queue/heavy?status=waiting`);
  await page.getByText('RECONCILIATION').first().waitFor();
});

test('no other key gets in, to the page or to its data', async () => {
  await service.change('partySet(input: { code: "FUND" })');
  const revoked = await service.withKey('ADMIN');
  await service.change(`apiKeyRevoke(id: "${revoked.keyId}")`);
  const refusals = [
    [(await service.withKey('OPERATOR')).key, 403],
    [(await service.withKey('OPERATOR', ['FUND'])).key, 403],
    [revoked.key, 401],
  ] as const;
  for (const [key, status] of refusals) {
    const page = await board(key);
    for (const path of ['/queues', '/queues/api/queues'])
      expect((await page.goto(service.url + path)).status()).toBe(status);
  }
});
