import type { Scenario } from '../harness/scenario';

/** Ten times the rows may cost twelve times as much. */
export const fileGrowth: Scenario = {
  name: 'file-growth',
  async run(bench) {
    const [large, small] = [await bench.firm(), await bench.newFirm(Math.ceil(bench.positions / 10))];
    await small.verify();
    const [name, target] = ['a tenth of the rows', { atMost: 12 }];
    return [
      {
        work: 'Import, growth in time',
        unit: 's',
        value: large.loading.seconds,
        baseline: { name, value: small.loading.seconds },
        target,
      },
      {
        work: 'Import, growth in memory',
        unit: 'MB',
        value: large.loading.peakMemory,
        baseline: { name, value: small.loading.peakMemory },
        target,
      },
    ];
  },
};
