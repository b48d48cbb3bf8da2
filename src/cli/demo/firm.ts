import type { Scene } from './stage';

/** A Tuesday morning, in the day session. */
export const DEMO_START = new Date('2026-03-10T10:00:00+08:00');

export const MANAGER = 'EXAMPLE-CAPITAL';

/** Every party, position and delta here is made up. */
export const openFirm: Scene = async (stage) => {
  await stage.say(
    `${MANAGER} is a made-up manager of two funds, ALPHA-FUND and BETA-FUND.\n` +
      'Their positions add up against its limits. Loading its made-up book, with a warning at 80% of any limit…',
  );
  await stage.load('parties', [
    'party,name,controlled_by',
    `${MANAGER},Example Capital (made up),`,
    `ALPHA-FUND,Alpha Fund (made up),${MANAGER}`,
    `BETA-FUND,Beta Fund (made up),${MANAGER}`,
  ]);
  await stage.load('accounts', ['account,party', 'ALPHA-1,ALPHA-FUND', 'BETA-1,BETA-FUND']);
  await stage.load('deltas', ['series,delta', 'HSI26000C6,0.5', 'HSI25000O6,-0.25']);
  await stage.client.mutate('mutation { warningThresholdSet(input: { share: "0.8" }) { errors { message } } }');
  await stage.load('positions', [
    'account,series,net',
    'ALPHA-1,HSIH6,5000',
    'ALPHA-1,HHIH6,-3000',
    'BETA-1,HSI26000C6,6000',
    'BETA-1,HTIH6,4000',
  ]);
};
