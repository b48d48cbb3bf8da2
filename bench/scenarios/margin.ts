import type { Scenario } from '../harness/scenario';

export const marginScenarios: readonly Scenario[] = [];
