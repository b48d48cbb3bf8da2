import { dueTurn, takeTurns } from '../src/services/book/turns';
import { EXPIRY } from '../src/services/jobs/catalog';
import type { Processor } from '../src/services/jobs/processor';

export const expiryProcessor: Processor = { type: EXPIRY, run: takeTurns, due: (app) => dueTurn(app, 'EXPIRY') };
