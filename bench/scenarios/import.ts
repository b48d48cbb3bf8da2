import type { Scenario } from '../harness/scenario';

export const importing: Scenario = {
  name: 'import',
  async run(bench) {
    const { loading } = await bench.firm();
    const baseline = { name: 'COPY', value: (await bench.bareSql()).copySeconds };
    return [
      { work: 'Importing the book', unit: 's', value: loading.seconds, baseline, target: { atMost: 6 } },
      { work: 'Importing, peak memory', unit: 'MB', value: loading.peakMemory, target: { atMost: 1000 } },
    ];
  },
};
