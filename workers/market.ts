import type { Processor } from '../src/services/jobs/processor';
import { MARKET_TRADE_SWEEP } from '../src/services/market/jobs';
import { dueTradeSweep, sweepMarketTrades } from '../src/services/market/volatility/sweeping';

export const marketProcessors: readonly Processor[] = [
  { type: MARKET_TRADE_SWEEP, run: sweepMarketTrades, due: dueTradeSweep },
];
