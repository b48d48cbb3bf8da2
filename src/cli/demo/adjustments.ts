import type { Scene } from './stage';

interface Step {
  readonly from: { readonly name: string };
  readonly to: { readonly name: string };
  readonly newContractSize: string;
}

const ANNOUNCE = `mutation($input: CorporateActionInput!) {
  corporateActionAnnounce(input: $input) { corporateAction { id } errors { message } }
}`;

/** The stock, its classes and both actions are made up. */
const adjustForBonusIssue: Scene = async (stage) => {
  await stage.say('ALPHA-FUND held options on a made-up stock, XBN, that went ex a bonus issue of 1 for 10 yesterday.');
  await stage.load('classes', [
    'code,kind,stock_code,contract_size,position_limit,effective_from,name',
    'XBN,OPTIONS,99801,1000,50000,2026-01-02,Example Bonus Holdings (made up)',
  ]);
  await stage.load('accounts', ['account,party', 'ALPHA-STOCKS,ALPHA-FUND']);
  await stage.load('fills', [
    'id,account,series,side,quantity,executed_at',
    'demo-bonus-1,ALPHA-STOCKS,XBN47.50F6,BUY,600,2026-03-06T11:00:00+08:00',
    'demo-bonus-2,ALPHA-STOCKS,XBN45.00R6,SELL,250,2026-03-06T11:05:00+08:00',
  ]);
  const announce = async (exDate: string, event: object, roots: [string, string][]): Promise<string> => {
    const input = {
      stockCode: '99801',
      exDate,
      event,
      roots: roots.map(([from, to]) => ({ kind: 'OPTIONS', from, to })),
    };
    return (await stage.client.mutate<{ corporateAction: { id: string } }>(ANNOUNCE, { input })).corporateAction.id;
  };
  const action = await announce('2026-03-09', { bonusIssue: { newShares: '1', heldShares: '10' } }, [['XBN', 'XBA']]);

  const { nodes } = await stage.client.query<{ nodes: Step[] }>(
    'query($action: ID) { seriesAdjustments(action: $action) { nodes { from { name } to { name } newContractSize } } }',
    { action },
  );
  await announce('2026-04-20', { split: { oldShares: '1', newShares: '2' } }, [
    ['XBN', 'XBB'],
    ['XBA', 'XBC'],
  ]);
  await stage.say(
    [
      ...nodes.map(
        ({ from, to, newContractSize }) => `  ${from.name} is now ${to.name}, on ${newContractSize} shares.`,
      ),
      'The contracts count in the same limit as before. A split is announced for 20 April.',
    ].join('\n'),
  );
};

export const adjustmentScenes: readonly Scene[] = [adjustForBonusIssue];
