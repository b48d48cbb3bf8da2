import { getOperationAST, parse } from 'graphql';
import { serve } from '../cli/processes';
import { overSocket } from '../guard/support';
import type { ApiClient } from '../support/client';
import { blocksOf, PAGES } from './pages';

let api: ApiClient;

beforeAll(async () => {
  const demo = await serve(['--demo'], {});
  await demo.printed(/still serving/);
  api = demo.api;
});

/** A payload that selects neither its errors nor its outcomes could be refused unseen. */
function refusalsIn({ errors, results }) {
  if (errors) return errors;
  return results?.filter(({ outcome }) => !['RECORDED', 'DUPLICATE'].includes(outcome)) ?? ['Select the errors.'];
}

// The blocks share one book, and run in the order of their pages.
test.each(PAGES.flatMap((page) => blocksOf(page, 'graphql')))('$place runs on the demo', async ({ code, answer }) => {
  const { operation } = getOperationAST(parse(code));
  if (operation === 'subscription') {
    // It needs a cursor, or it would wait for a live event.
    expect(code).toContain('after:');
    expect(await overSocket(api, code)).toEqual({ value: expect.any(Object), errors: [] });
    return;
  }
  const { data, errors } = await api.request(code);
  expect(errors).toBeUndefined();
  if (answer) expect(data).toMatchObject(JSON.parse(answer));
  else if (operation === 'mutation') expect(Object.values(data).flatMap(refusalsIn)).toEqual([]);
  else
    for (const [field, value] of Object.entries(data)) expect([field, value?.nodes ?? value]).not.toEqual([field, []]);
});
