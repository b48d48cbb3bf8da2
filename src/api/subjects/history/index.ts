import { HistoryResolver } from './resolver';

export const historyResolvers = [HistoryResolver] as const;
