import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { jsonReader } from '../../src/api/http/bodies';
import { startStandIn } from '../../src/api/http/stand-in';
import { readApiSettings } from '../../src/runtime/settings';
import { eventually } from '../support/eventually';
import { quietPort } from '../support/ports';
import { atEnd, startService, type Service } from '../support/service';

const settings = { HEADROOM_MAX_BODY_BYTES: '100', HEADROOM_MAX_UPLOAD_BYTES: '100' };
const read = jsonReader(readApiSettings(settings).quotas);
const server = createServer((request, response) => {
  void nextTurn()
    .then(() => read(request, response))
    .then(
      (body) => ({ body }),
      ({ status, code }: { status?: number; code?: string }) => (status ? { status } : { code }),
    )
    .then((answer) => response.end(JSON.stringify(answer)));
});
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => once(server.close(), 'close'));

const JSON_TYPE = 'content-type: application/json';

test.each([
  ['an object', JSON_TYPE, '{"a":"恒"}', { body: { a: '恒' } }],
  ['a byte order mark', JSON_TYPE, '\uFEFF{"a":1}', { body: { a: 1 } }],
  ['gzip', `${JSON_TYPE}\r\ncontent-encoding: gzip`, gzipSync('{"a":1}'), { body: { a: 1 } }],
  ['another type', 'content-type: text/plain', '{"a":1}', {}],
  ['broken JSON', JSON_TYPE, '{"a":', { status: 400 }],
  ['a bare value', JSON_TYPE, '1', { status: 400 }],
  ['null', JSON_TYPE, 'null', { status: 400 }],
  ['too much', JSON_TYPE, `{"a":"${'x'.repeat(93)}"}`, { code: 'TOO_LARGE' }],
  [
    'too much once unpacked',
    `${JSON_TYPE}\r\ncontent-encoding: gzip`,
    gzipSync(' '.repeat(101)),
    { code: 'TOO_LARGE' },
  ],
])('a body that arrives with its headers: %s', async (_name, headers, content, expected) => {
  const body = Buffer.from(content);
  const head = `POST / HTTP/1.1\r\nhost: test\r\nconnection: close\r\n${headers}\r\ncontent-length: ${body.length}\r\n\r\n`;
  const socket = connect((server.address() as AddressInfo).port, '127.0.0.1');
  socket.write(Buffer.concat([Buffer.from(head), body]));
  expect(JSON.parse((await text(socket)).split('\r\n\r\n')[1] ?? '')).toEqual(expected);
});

describe('a refusal that comes before the body has been read', () => {
  let service: Service;
  beforeAll(async () => {
    service = await startService({ workers: false, settings });
  });

  /** More than the buffers of a connection hold. */
  const LARGE = Buffer.alloc(32 << 20, ' ');
  const signed = () => `authorization: Bearer ${service.key}`;

  function post(url: string, path: string, ...headers: string[]) {
    const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => undefined);
    socket.write([`POST ${path} HTTP/1.1`, 'host: test', ...headers, '', ''].join('\r\n'));
    return socket;
  }

  /** As a client does that blocks until it has sent everything, and uses a connection once. */
  async function sendThenRead(url: string, path: string, ...headers: string[]) {
    const socket = post(url, path, 'connection: close', `content-length: ${LARGE.length}`, ...headers);
    await new Promise((resolve, reject) => socket.write(LARGE, (error) => (error ? reject(error) : resolve(null))));
    return text(socket);
  }

  test.each([
    ['/imports/parties', JSON_TYPE, /^HTTP.1.1 413[^]*The file is over 100 bytes/],
    ['/imports/trades', JSON_TYPE, /^HTTP.1.1 404[^]*The kinds are/],
    ['/nowhere', JSON_TYPE, /^HTTP.1.1 404[^]*Nothing answers/],
    ['/graphql', JSON_TYPE, /^HTTP.1.1 413[^]*The request is over 100 bytes/],
    ['/graphql', 'content-type: text/plain', /^HTTP.1.1 4\d\d[^]*"errors"/],
  ])('reaches one who sends it all first: %s, %s', async (path, type, answer) => {
    expect(await sendThenRead(service.url, path, signed(), type)).toMatch(answer);
  });

  test('reaches such a sender who has no key', async () => {
    expect(await sendThenRead(service.url, '/graphql', JSON_TYPE)).toMatch(/^HTTP.1.1 401[^]*Send a valid key/);
  });

  test('reaches such a sender from a stand-in', async () => {
    const standIn = await startStandIn(`http://127.0.0.1:${await quietPort()}`, 'A newer release has the store.');
    atEnd(() => standIn.stop());
    expect(await sendThenRead(standIn.url, '/imports/parties')).toMatch(/^HTTP.1.1 503[^]*A newer release/);
  });

  test.each([
    ['/graphql', 'content-length: 101', ''],
    ['/imports/parties', 'content-length: 101', ''],
    ['/graphql', 'transfer-encoding: chunked', `65\r\n${' '.repeat(101)}\r\n`],
    ['/imports/parties', 'transfer-encoding: chunked', `65\r\n${' '.repeat(101)}\r\n`],
  ])('does not wait for the rest of a body that is too large: %s, %s', async (path, framing, start) => {
    let answer = '';
    const socket = post(service.url, path, signed(), JSON_TYPE, framing).on('data', (data) => (answer += String(data)));
    socket.write(start);
    await eventually(() => expect(answer).toMatch(/^HTTP.1.1 413[^]*"maximum":100}}]}$/)).finally(() =>
      socket.destroy(),
    );
  });
});
