import type { Scenario } from '../harness/scenario';

export const orderScenarios: readonly Scenario[] = [];
