import type { Scene } from './stage';

/** The clients and their trades are made up. */
const nearTheLimits: Scene = async (stage) => {
  await stage.say('Three made-up clients trade: close to a limit, right up to one, and in an option with no delta.');
  await stage.load('parties', [
    'party,name',
    'HARBOUR-MACRO,Harbour Macro (made up)',
    'PEAK-TRADING,Peak Trading (made up)',
    'LANTERN-OPTIONS,Lantern Options (made up)',
  ]);
  await stage.load('accounts', [
    'account,party',
    'HARBOUR-1,HARBOUR-MACRO',
    'PEAK-1,PEAK-TRADING',
    'LANTERN-1,LANTERN-OPTIONS',
  ]);
  await stage.trade({ account: 'HARBOUR-1', series: 'HHIM6', side: 'SELL', quantity: 23_150 });
  await stage.trade({ account: 'HARBOUR-1', series: 'HSIM6', side: 'BUY', quantity: 12_400 });
  await stage.trade({ account: 'PEAK-1', series: 'HTIM6', side: 'BUY', quantity: 30_000 });
  await stage.trade({ account: 'LANTERN-1', series: 'HSI27000F6', side: 'BUY', quantity: 16_000 });
};

export const dashboardScenes: readonly Scene[] = [nearTheLimits];
