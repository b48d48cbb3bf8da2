import type { DemoFill, Scene, Stage } from './stage';

const CHECK = 'query($order: OrderInput!) { orderCheck(order: $order) { allowed maxQuantity reasons { message } } }';
const RESERVE = 'mutation($input: ReservationInput!) { reservationCreate(input: $input) { errors { message } } }';

interface Verdict {
  readonly allowed: boolean;
  readonly maxQuantity: number | null;
  readonly reasons: readonly { readonly message: string }[];
}

async function check(stage: Stage, story: string, order: DemoFill): Promise<void> {
  await stage.say(story);
  const { allowed, maxQuantity, reasons } = await stage.client.query<Verdict>(CHECK, { order });
  console.log(`  ${allowed ? 'Allowed' : 'Refused'}. The largest quantity is ${maxQuantity}.`);
  for (const { message } of reasons) console.log(`  ${message}`);
}

const checkOrders: Scene = async (stage) => {
  const future = { account: 'ALPHA-1', series: 'HSIH6', quantity: 100 };
  await check(stage, 'ALPHA-FUND asks whether it may buy 100 more HSI futures.', { ...future, side: 'BUY' });
  await check(stage, 'It may sell them, since that only cuts the exposure.', { ...future, side: 'SELL' });

  const techFuture = { series: 'HTIH6', side: 'BUY' } as const;
  await stage.say('BETA-FUND reserves room for a working order to buy 20,000 Hang Seng TECH futures.');
  await stage.client.mutate(RESERVE, {
    input: { ...techFuture, orderId: 'demo-order-1', account: 'BETA-1', quantity: 20_000 },
  });
  await check(stage, 'That leaves ALPHA-FUND too little for 10,000 of its own.', {
    ...techFuture,
    account: 'ALPHA-1',
    quantity: 10_000,
  });
};

export const orderScenes: readonly Scene[] = [checkOrders];
