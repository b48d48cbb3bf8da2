import { joinCohort } from '../../src/api/http/cohort';

test('requests go on in step, sixteen at a time and in order, and none is left waiting', async () => {
  const stages: string[] = [];
  const serve = async (request: number) => {
    await joinCohort();
    stages.push(`parse ${request}`);
    await Promise.resolve();
    stages.push(`run ${request}`);
  };
  const requests = Array.from({ length: 20 }, (_, index) => index);
  await Promise.all(requests.map(serve));
  await serve(20);
  const inStep = (cohort: number[]) => ['parse', 'run'].flatMap((stage) => cohort.map((one) => `${stage} ${one}`));
  expect(stages).toEqual([requests.slice(0, 16), requests.slice(16), [20]].flatMap(inStep));
});
