// Follows Headroom's event log, and misses nothing when it or the service restarts.
//
//   HEADROOM_KEY=hr_… node examples/subscriber.mjs CURSOR_FILE
//
// The cursor is stored after its event is handled, so a crash between the two repeats that one event.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';

const RETRY_MS = 1000;
const SILENCE_MS = 15_000;
const KEY_REFUSED = 4403;
const PASSING_ERRORS = ['UNAVAILABLE', 'RATE_LIMITED', 'INTERNAL_SERVER_ERROR'];

const query = `subscription ($after: String!) {
  breachEvents(after: $after) { cursor type at party { code } family { code } kind status exposure limit message }
}`;

const [cursorFile] = process.argv.slice(2);
const { HEADROOM_KEY: key, HEADROOM_URL: url = 'http://127.0.0.1:4000' } = process.env;
if (!cursorFile || !key) giveUp('Usage: HEADROOM_KEY=hr_… node subscriber.mjs CURSOR_FILE');

/** Put your own work here. If it throws, the event comes again. */
async function handle(event) {
  console.log(JSON.stringify(event));
}

function readCursor() {
  return existsSync(cursorFile) ? readFileSync(cursorFile, 'utf8').trim() : '0';
}

/** A rename is atomic, so a crash leaves the old cursor or the new one. */
function storeCursor(cursor) {
  writeFileSync(`${cursorFile}.new`, cursor, { flush: true });
  renameSync(`${cursorFile}.new`, cursorFile);
}

function giveUp(message) {
  console.error(message);
  process.exit(2);
}

let awaitsPong = false;
const client = createClient({
  url: `${url.replace(/^http/, 'ws')}/graphql`,
  webSocketImpl: WebSocket,
  connectionParams: { authorization: `Bearer ${key}` },
  // The client's own retry would subscribe again with the cursor that it was first given.
  retryAttempts: 0,
  // A dead link looks like a quiet day, unless it is asked to answer.
  connectionAckWaitTimeout: SILENCE_MS,
  keepAlive: SILENCE_MS,
  on: {
    ping(received) {
      if (received) return;
      awaitsPong = true;
      setTimeout(() => awaitsPong && client.terminate(), SILENCE_MS / 2);
    },
    pong: (received) => received && (awaitsPong = false),
    closed: () => (awaitsPong = false),
  },
});

for (;;) {
  try {
    for await (const { data, errors } of client.iterate({ query, variables: { after: readCursor() } })) {
      if (errors) throw errors;
      await handle(data.breachEvents);
      storeCursor(data.breachEvents.cursor);
    }
  } catch (failure) {
    // GraphQL errors come as a list, and a closed socket as its closing event.
    const [error] = [failure].flat();
    if (error.code === KEY_REFUSED) giveUp('The service refused the key. Check HEADROOM_KEY.');
    if (Array.isArray(failure) && !PASSING_ERRORS.includes(error.extensions?.code)) giveUp(error.message);
    console.error(`Interrupted (${error.message || error.reason || error.code || 'no connection'}). Trying again.`);
  }
  await sleep(RETRY_MS);
}
