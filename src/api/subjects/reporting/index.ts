import { DayCloseResolver } from './closes';
import { ReportableResolver } from './reportable';
import { ReportLineResolver, ReportResolver } from './reports';

export const reportingResolvers = [ReportableResolver, ReportResolver, ReportLineResolver, DayCloseResolver] as const;
