import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { jsonReader } from '../../src/api/http/bodies';

const read = jsonReader(100);
const server = createServer((request, response) => {
  void nextTurn()
    .then(() => read(request, response))
    .then(
      (body) => ({ body }),
      ({ status }: { status: number }) => ({ status }),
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
  ['too much', JSON_TYPE, `{"a":"${'x'.repeat(93)}"}`, { status: 413 }],
])('a body that arrives with its headers: %s', async (_name, headers, content, expected) => {
  const body = Buffer.from(content);
  const head = `POST / HTTP/1.1\r\nhost: test\r\nconnection: close\r\n${headers}\r\ncontent-length: ${body.length}\r\n\r\n`;
  const socket = connect((server.address() as AddressInfo).port, '127.0.0.1');
  socket.write(Buffer.concat([Buffer.from(head), body]));
  expect(JSON.parse((await text(socket)).split('\r\n\r\n')[1] ?? '')).toEqual(expected);
});
