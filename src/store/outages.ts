/** The network's codes, then PostgreSQL's for a lost connection, a shutdown, a start and a full house. */
const CODES = /^(E(CONN\w+|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN)|0800\d|57P0[123]|53300)$/;
/** pg and knex give these no code. */
const MESSAGES =
  /Connection terminated|Connection ended|is not queryable|timeout expired|Timeout acquiring a connection|^aborted$/;

/** Whether a failure means that the database is out of reach, so that the same request may succeed later. */
export function isOutage(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, message } = error as { code?: unknown; message?: unknown };
  return code === undefined ? MESSAGES.test(String(message)) : typeof code === 'string' && CODES.test(code);
}
