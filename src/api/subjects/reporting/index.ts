import { DayCloseResolver } from './closes';
import { ReportLineResolver, ReportResolver } from './reports';

export const reportingResolvers = [ReportResolver, ReportLineResolver, DayCloseResolver] as const;
