import { Scope, type Actor } from '../../domain/access';
import { atPath, InputError, type InputPath } from '../../domain/errors';
import { admitOrder, type Order, type OrderRequest } from '../../domain/orders/order';
import type { Outlook } from '../../domain/orders/outlook';
import { judgeOrders, type LimitVerdict } from '../../domain/orders/verdict';
import { Batcher } from '../../runtime/batcher';
import { inBackground } from '../../store/sql';
import { perApp, type App } from '../app';
import type { Reference } from '../book/reference';
import type { ExchangeVerdict } from '../market/verdict';
import { readOutlook } from './filing';
import { asAnswer, unlessRefused } from './refusals';
import { askExchange, verdictOf, type Verdict } from './verdict';

export const MAX_LEGS = 200;
const MAX_CHECKS_PER_READ = 200;

interface Question {
  readonly actor: Actor;
  readonly requests: readonly OrderRequest[];
  readonly pathOf: (leg: number) => InputPath;
}

interface Admitted {
  readonly question: Question;
  readonly orders: readonly Order[];
  readonly scope: Scope;
}

interface Answer {
  readonly limits: LimitVerdict;
  /** By leg. Null if no leg has a price. */
  readonly exchange: Promise<(ExchangeVerdict | null)[]> | null;
}

/**
 * Concurrent checks share one statement, which begins after the last of them was asked. It is made under the
 * reference data of the batch before, and made again if the store turns out to have moved on.
 */
const checksOf = perApp((app) => {
  const { db, book, clock } = app;
  let reference: Reference | undefined;
  return new Batcher<Question, Answer | InputError>(async (questions) => {
    for (;;) {
      if (!reference || clock.now() >= reference.regime.validUntil) reference = await book.current();
      const current = reference;
      const admitted = questions.map((question) => admit(question, current));
      const orders = admitted.flatMap((entry) => (entry instanceof InputError ? [] : entry.orders));
      const outlook = await readOutlook(db, current, orders, clock.now());
      if (outlook)
        return admitted.map((entry) => (entry instanceof InputError ? entry : judge(app, entry, outlook, current)));
      reference = undefined;
    }
  }, MAX_CHECKS_PER_READ);
});

function admit(question: Question, reference: Reference): Admitted | InputError {
  const { actor, requests, pathOf } = question;
  const scope = Scope.of(actor, reference.structure);
  try {
    const orders = requests.map((request, leg) =>
      atPath(pathOf(leg), () => admitOrder(request, reference.regime, scope)),
    );
    return { question, orders, scope };
  } catch (error) {
    return asAnswer(error);
  }
}

/** The exchange is asked for the whole batch at once, so that checks of one contract share its reads. */
function judge(app: App, { question, orders, scope }: Admitted, outlook: Outlook, reference: Reference): Answer {
  const limits = judgeOrders(orders, outlook, reference, scope);
  if (orders.every(({ price }) => !price)) return { limits, exchange: null };
  const view = { actor: question.actor, scope, ...reference };
  const asked = orders.map((order, leg) => askExchange(app, view, order, question.pathOf(leg)));
  return { limits, exchange: inBackground(Promise.all(asked)) };
}

async function check(app: App, question: Question): Promise<Verdict> {
  const { limits, exchange } = unlessRefused((await checksOf(app).submit([question]))[0]);
  return exchange ? verdictOf(limits, await exchange) : verdictOf(limits);
}

export function checkOrder(app: App, actor: Actor, order: OrderRequest): Promise<Verdict> {
  return check(app, { actor, requests: [order], pathOf: () => ['order'] });
}

/** The legs are taken to fill together, so only their net effect counts. */
export function checkBasket(app: App, actor: Actor, orders: readonly OrderRequest[]): Promise<Verdict> {
  if (orders.length < 1 || orders.length > MAX_LEGS) {
    throw new InputError(`A basket holds from 1 to ${MAX_LEGS} orders, not ${orders.length}.`, 'INVALID', ['orders']);
  }
  return check(app, { actor, requests: orders, pathOf: (leg) => ['orders', leg] });
}
