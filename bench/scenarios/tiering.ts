import type { Scenario } from '../harness/scenario';

export const tieringScenarios: readonly Scenario[] = [];
