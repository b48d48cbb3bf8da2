import { dueTurn, takeTurns } from '../src/services/book/turns';
import { NEW_DAY } from '../src/services/jobs/catalog';
import type { Processor } from '../src/services/jobs/processor';

export const newDayProcessor: Processor = { type: NEW_DAY, run: takeTurns, due: (app) => dueTurn(app, 'NEW_DAY') };
