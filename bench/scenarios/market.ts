import type { Scenario } from '../harness/scenario';

export const marketScenarios: readonly Scenario[] = [];
