import { InputError } from '../../domain/errors';
import type { App } from '../app';
import type { View } from '../book/book';
import { requireSelection } from '../selection';
import { currentRecords } from './records';

/** Refuses a code that no party in sight has. The default participant is no party until it is first used. */
export async function requireParticipant(
  app: App,
  view: View,
  code: string | null | undefined,
  field = 'participant',
): Promise<void> {
  if (code == null) return;
  if (code === (await currentRecords(app)).settings.defaultParticipant && view.scope.seesParty(code)) return;
  await requireSelection(app.db, view, { party: code }).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.message, error.code, [field]) : error;
  });
}
