import { decimal } from '../../domain/decimal';
import { grouped } from '../../domain/wording';
import { runJob } from './jobs';
import type { Scene } from './stage';

interface Findings {
  readonly changes: readonly { family: string; oldLimit: number; newLimit: number }[];
  readonly excesses: { readonly first: readonly { party: string; family: string; excess: string }[] };
}

const reviewTiers: Scene = async (stage) => {
  await stage.say('The annual review works out the limits of two made-up stock option classes from 1 April.');
  await stage.load('classes', [
    'code,kind,stock_code,contract_size,position_limit,name',
    'ZQA,OPTIONS,99001,1000,100000,Quiet Holdings (made up)',
    'ZQB,OPTIONS,99002,500,50000,Busy Holdings (made up)',
  ]);
  await stage.trade({ account: 'BETA-1', series: 'ZQA50.00F6', side: 'BUY', quantity: 56_000 });
  await stage.load('turnover', [
    'stock_code,issued_shares,turnover_shares',
    '99001,8000000000,1200000000',
    '99002,4000000000,1300000000',
  ]);
  const { changes, excesses } = (await runJob(stage, 'TIER_REVIEW')) as unknown as Findings;
  for (const { family, oldLimit, newLimit } of changes)
    console.log(`  ${family}: ${grouped(oldLimit)} becomes ${grouped(newLimit)}`);
  for (const { party, family, excess } of excesses.first)
    console.log(`  ${party} would be ${grouped(decimal(excess))} over in ${family}`);
};

export const tieringScenes: readonly Scene[] = [reviewTiers];
