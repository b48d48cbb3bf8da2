import { BREACH_HISTORY, type BreachHistoryParameters } from '../src/services/history/jobs';
import { searchHistory } from '../src/services/history/search';
import type { Processor } from '../src/services/jobs/processor';

export const breachHistoryProcessor: Processor<BreachHistoryParameters> = { type: BREACH_HISTORY, run: searchHistory };
