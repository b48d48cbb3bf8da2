import { destination, pino, type Logger } from 'pino';

export type Log = Logger;

/** JSON lines on standard error, which leaves standard output to what a command prints for people. */
export function createLog(level: string): Log {
  return pino({ level }, destination(2));
}
