import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { ExpressAdapter } from '@bull-board/express';
import type { Queue } from 'bullmq';
import type { RequestHandler, Response } from 'express';
import { requireAccess } from '../../domain/access';
import { ALL_LANES } from '../../runtime/lanes';
import { openQueue, type OpenQueue } from '../../runtime/queues';
import type { App } from '../../services/app';
import { admitActor } from './authentication';

export const QUEUE_BOARD_PATH = '/queues';

const OWN_CONTENT_ONLY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

/** Bull Board, for admins. It only shows: a job's row is the truth, so jobs are cancelled and retried by the API. */
export class QueueBoard {
  private queues: OpenQueue[] = [];
  private board: RequestHandler | undefined;

  constructor(private readonly app: App) {}

  readonly route: RequestHandler = async (request, response, next) => {
    response.setHeader('www-authenticate', 'Basic realm="Headroom: any user name, and an admin key as the password"');
    const actor = await admitActor(this.app, asBearer(request.headers.authorization));
    response.removeHeader('www-authenticate');
    requireAccess(actor, { role: 'ADMIN', wholeBook: true }, 'The queue board');
    response.setHeader('content-security-policy', OWN_CONTENT_ONLY);
    dropOutsideLinks(response);
    (this.board ??= this.open())(request, response, next);
  };

  async close(): Promise<void> {
    await Promise.all(this.queues.map(({ close }) => close()));
  }

  /** On first use, so that an API which nobody asks for the board holds no connections for it. */
  private open(): RequestHandler {
    const { backends, log } = this.app;
    this.queues = ALL_LANES.map((lane) => openQueue(lane, backends, log));
    const serverAdapter = new ExpressAdapter().setBasePath(QUEUE_BOARD_PATH);
    createBullBoard({
      serverAdapter,
      queues: this.queues.map(({ queue }) => new BullMQAdapter(queue as Queue, { readOnlyMode: true })),
      options: { uiConfig: { boardTitle: 'Headroom queues', hideRedisDetails: true } },
    });
    // Its own handler answers with the stack trace. What this one throws goes on to the service's.
    serverAdapter.setErrorHandler((error) => {
      throw error;
    });
    return serverAdapter.getRouter() as RequestHandler;
  }
}

/** A browser cannot be given a Bearer header, but it will ask for a password. No other route takes one. */
function asBearer(authorization: string | undefined): string | undefined {
  const basic = /^Basic +(.+)$/i.exec(authorization ?? '')?.[1];
  if (basic === undefined) return authorization;
  return Buffer.from(basic, 'base64')
    .toString()
    .replace(/^[^:]*:/, 'Bearer ');
}

/** The board's page links to a font service, and has no option to leave it out. */
function dropOutsideLinks(response: Response): void {
  const send = response.send.bind(response);
  response.send = (body: unknown) =>
    send(typeof body === 'string' ? body.replace(/<link href="https:[^>]*>/g, '') : body);
}
