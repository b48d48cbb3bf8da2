import { InputError } from '../../domain/errors';
import { Lifetime } from '../../runtime/lifetime';
import { createLog, type Log } from '../../runtime/log';
import type { Settings } from '../../runtime/settings';
import { SetupError } from '../../runtime/setup-error';

/** Runs a service's process. A failure that ends it goes through the log, which keeps secrets and stacks out. */
export async function runProcess(
  { logLevel, adminKey }: Settings,
  start: (lifetime: Lifetime, log: Log) => Promise<void>,
): Promise<void> {
  const log = createLog(logLevel, { secrets: [adminKey] });
  try {
    await Lifetime.run((lifetime) => start(lifetime, log));
  } catch (error) {
    if (error instanceof SetupError || error instanceof InputError) throw error;
    log.fatal({ err: error }, 'the process failed');
    throw new SetupError('Headroom failed. Its log has the cause.');
  }
}
