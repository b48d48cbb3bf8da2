import { fill } from '../support/client';
import { startService, type Service } from '../support/service';

let service: Service;
beforeAll(async () => {
  service = await startService();
  await service.load('accounts', 'account,party\nF,FUND\nO,OTHER');
});

/** The types of the events that one run of the job raises. */
async function survey(parameters?: object, dryRun?: boolean) {
  const job = await service.runJob('PROJECTION', parameters, dryRun);
  expect(job.state).toBe('SUCCEEDED');
  return (await service.events()).filter(({ cause }) => cause.reference === job.id).map(({ type }) => type);
}

test('a finding is raised once, and cleared only when it is known not to hold', async () => {
  await service.record(fill('F', 'HSIH6', -5000), fill('F', 'HSIM6', 16_000));
  expect(await survey({}, true)).toEqual([]);
  expect(await service.get('{ lastProjection { lastDate } }')).toBeNull();
  expect(await survey()).toEqual(['BREACH_PROJECTED']);
  expect(await survey()).toEqual([]);
  expect(await survey({ days: 2 })).toEqual([]);

  await service.record(fill('F', 'HSIM6', -2000), fill('F', 'HSI26000F6', 10));
  expect(await survey()).toEqual([]);
  expect(await service.list('projectedBreaches', 'certain')).toEqual([{ certain: false }]);

  await service.change('deltasSet(deltas: [{ series: "HSI26000F6", delta: "0.5" }])');
  expect(await survey()).toEqual(['PROJECTION_CLEARED']);
  expect(await service.list('projectedBreaches', 'date')).toEqual([]);
});

test('an internal limit that starts later is projected apart from the regulatory one', async () => {
  await service.record(fill('O', 'HTIM6', 9000));
  await service.change(
    'internalLimitRecord(input: { party: "OTHER", family: "HSTECH", limit: 8000, effectiveFrom: "2026-03-16", reference: "Policy" })',
  );
  expect(
    await service.list(
      'limitProjections',
      'basis breach { cause unwind unwindBy } days { date }',
      'party: "OTHER", days: 4',
    ),
  ).toMatchObject([
    {
      basis: 'INTERNAL',
      breach: { cause: 'INTERNAL_LIMIT', unwind: '1000', unwindBy: '2026-03-13' },
      days: [{ date: '2026-03-16' }],
    },
    { basis: 'REGULATORY', breach: null, days: { length: 5 } },
  ]);
});

test('a confined key sees no projection of another party', async () => {
  await survey();
  const confined = await service.withKey('VIEWER', ['FUND']);
  expect(await service.list('projectedBreaches', 'unwind')).toEqual([{ unwind: '1000' }]);
  expect(await confined.list('projectedBreaches', 'unwind')).toEqual([]);
  await expect(confined.list('limitProjections', 'status', 'party: "OTHER"')).rejects.toThrow('No party');
});

test.each([-1, 251])('%i days ahead is refused at its path', async (days) => {
  const { errors } = await service.request(`{ limitProjections(party: "FUND", days: ${days}) { nodes { status } } }`);
  expect(errors).toMatchObject([{ extensions: { code: 'INVALID', path: ['days'] } }]);
});

test('futures that are awaited from an expired option still count ahead', async () => {
  await service.change('deltasSet(deltas: [{ series: "PHH9000C6", delta: "0.6" }])');
  await service.record(fill('F', 'PHH9000C6', 26_000));
  service.jumpTo('2026-03-20T17:00:00+08:00');
  expect(await service.list('limitProjections', 'breach { cause unwind }', 'party: "FUND", family: "HSCEI"')).toEqual([
    { breach: { cause: 'EXERCISE', unwind: '1000' } },
  ]);
});

test('near the end of the calendar the daily run stops there and says so, and a longer one fails', async () => {
  service.jumpTo('2027-12-29T10:00:00+08:00');
  expect((await service.runJob('PROJECTION')).result).toMatchObject({
    lastDate: '2027-12-31',
    warning: expect.stringContaining('no year 2028'),
  });
  expect((await service.runJob('PROJECTION', { days: 3 })).error).toContain('no year 2028');
});
