import type { Scenario } from '../harness/scenario';

export const projectionScenarios: readonly Scenario[] = [];
