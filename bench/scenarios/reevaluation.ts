import type { Scenario } from '../harness/scenario';
import { medianOf } from '../harness/timing';

export const reevaluation: Scenario = {
  name: 'reevaluation',
  async run(bench) {
    const { seconds, peakMemory } = await bench.reevaluation();
    const bare = await bench.bareSql();
    const baseline = { name: 'GROUP BY', value: await medianOf(3, () => bare.groupBySeconds()) };
    return [
      { work: 'Re-evaluating the book', unit: 's', value: seconds, baseline, target: { atMost: 6 } },
      { work: 'Re-evaluating, peak memory', unit: 'MB', value: peakMemory },
    ];
  },
};
