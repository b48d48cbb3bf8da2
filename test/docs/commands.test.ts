import { join } from 'node:path';
import { buildIfStale } from '../../scripts/readiness';
import { packageRoot } from '../../src/runtime/package';
import { headroom } from '../support/cli';
import { startService } from '../support/service';
import { blocksOf, textOf } from './pages';

beforeAll(() => buildIfStale());

const linesOf = (page: string) => blocksOf(page, 'sh').flatMap(({ code }) => code.replaceAll('\\\n', '').split('\n'));

/** The arguments of each `headroom` command on a page. */
const commandsOf = (page: string) =>
  linesOf(page)
    .flatMap((line) => /^(?:npm run headroom --|headroom) (.+)/.exec(line)?.[1] ?? [])
    .map((line) => line.split(/ +/).map((word) => (word.startsWith('examples/') ? join(packageRoot, word) : word)));

test("the README's check finds the example book within its limits", async () => {
  const [check] = commandsOf('README.md');
  // 1,200 futures, less 800 calls at 0.5213.
  expect(await headroom(check)).toMatchObject({ code: 0, stdout: expect.stringContaining('782.96') });
});

test('the first day runs as it is written', async () => {
  const page = 'docs/first-day.md';
  const service = await startService({ at: /--clock (\d\S+)/.exec(textOf(page))[1] });
  for (const args of commandsOf(page)) {
    const ended = await headroom(args, {}, { HEADROOM_URL: service.url, HEADROOM_KEY: service.key });
    expect({ args, ...ended }).toEqual({ args, ...ended, code: 0 });
  }

  const [, body] = /-d '(.+)'/.exec(linesOf(page).find((line) => line.startsWith('curl')));
  const { nodes } = await service.get(JSON.parse(body).query);
  // The same, and a fill of 10 futures.
  expect(nodes).toContainEqual({
    party: { code: 'MANAGER' },
    family: { code: 'HSI' },
    exposure: '792.96',
    limit: '15000',
    status: 'WITHIN',
    flags: [],
  });
  expect(nodes.filter(({ status, flags }) => status !== 'WITHIN' || flags.length > 0)).toEqual([]);
});
