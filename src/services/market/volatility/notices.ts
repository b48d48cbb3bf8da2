import type { Actor } from '../../../domain/access';
import type { Decimal } from '../../../domain/decimal';
import { atPath, InputError } from '../../../domain/errors';
import { Contract } from '../../../domain/market/contract';
import { checkPrice, isWithin } from '../../../domain/market/prices';
import { isDuring, wholeSpanOf } from '../../../domain/market/sessions/timetable';
import type { CoolingOff } from '../../../domain/market/volatility/watch';
import { formatInstant } from '../../../domain/time';
import type { App } from '../../app';
import { audit } from '../../audit';
import { requirePast } from '../sessions';
import { posting, watchedAt, type Watched } from './post';
import { requireControlled } from './state';
import { requireKeptDay } from './sweeping';

export interface NoticeRequest {
  readonly series: string;
  readonly start: Date;
  readonly end?: Date | null;
  readonly reference: Decimal;
  readonly lower?: Decimal | null;
  readonly upper?: Decimal | null;
}

/** The exchange's own word of a cooling-off. It replaces any that it overlaps, and no trade can undo it. */
export function recordNotice(app: App, actor: Actor, request: NoticeRequest): Promise<CoolingOff> {
  return posting(app, async (post) => {
    requirePast(request.start, post.now, 'start');
    const contract = atPath(['series'], () => Contract.named(post.regime, request.series, request.start));
    const { name } = contract.profile;
    requireControlled(contract);
    const watched = watchedAt(contract, request.start);
    if (!watched || !isDuring(request.start, watched.session)) {
      throw new InputError(`${name} is not in its day session at ${formatInstant(request.start)}.`, 'INVALID', [
        'start',
      ]);
    }
    await requireKeptDay(post.tx, contract.date, ['start']);
    const notice = noticeOf(request, watched);
    await post.review(watched, wholeSpanOf(watched.session).start, notice);
    audit({ tx: post.tx, stamp: { recordedAt: post.now, recordedBy: actor.name } }, 'coolingOff.record', name, notice);
    return notice;
  });
}

function noticeOf(request: NoticeRequest, { control, session }: Watched): CoolingOff {
  const { start, reference } = request;
  const end = request.end ?? new Date(start.getTime() + control.coolingOffMs);
  if (end <= start) throw new InputError('A cooling-off must end after it starts.', 'INVALID', ['end']);
  const usual = control.bandAround(checkPrice(reference, ['reference']));
  const [lower, upper] = [
    checkPrice(request.lower ?? usual.lower, ['lower']),
    checkPrice(request.upper ?? usual.upper, ['upper']),
  ];
  if (!isWithin(reference, { reference, lower, upper })) {
    throw new InputError('The reference must lie from the lower limit to the upper.', 'INVALID', ['reference']);
  }
  return { start, end: end < session.end ? end : session.end, reference, lower, upper, source: 'EXCHANGE' };
}
