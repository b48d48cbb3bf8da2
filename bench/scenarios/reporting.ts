import type { Scenario } from '../harness/scenario';

export const reportingScenarios: readonly Scenario[] = [];
