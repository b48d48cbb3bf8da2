import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { atEnd } from '../support/service';

/** A TCP relay to a service, which a test can break. */
export async function cableTo(url: string) {
  const sockets = new Set<Socket>();
  let isUp = true;
  const server = createServer((near) => {
    if (!isUp) return void near.destroy();
    const far = connect(Number(new URL(url).port), '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from
        .on('error', () => to.destroy())
        .on('close', () => sockets.delete(from))
        .pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const dropAll = () => sockets.forEach((socket) => socket.destroy());
  atEnd(async () => {
    dropAll();
    await once(server.close(), 'close');
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut() {
      isUp = false;
      dropAll();
    },
    /** Nothing more gets through, and neither end is told. */
    silence() {
      isUp = false;
      sockets.forEach((socket) => socket.unpipe());
    },
    mend() {
      dropAll();
      isUp = true;
    },
  };
}
