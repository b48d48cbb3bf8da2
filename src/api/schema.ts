import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { guardOperations } from './kit/access';
import { countPages } from './kit/quotas';
import { locateRefusals } from './kit/refusals';
import { AccountResolver } from './subjects/accounts';
import { adjustmentResolvers } from './subjects/adjustments';
import { ApprovalResolver } from './subjects/approvals/resolver';
import { AuditResolver } from './subjects/audit';
import { BreachResolver } from './subjects/breaches';
import { capitalResolvers } from './subjects/capital';
import { ClassResolver } from './subjects/classes';
import { ClockResolver } from './subjects/clock';
import { DeltaResolver } from './subjects/deltas';
import { EventResolver } from './subjects/events/resolver';
import { FamilyResolver } from './subjects/families';
import { FillResolver } from './subjects/fills/resolver';
import { HistoryResolver } from './subjects/history/resolver';
import { JobResolver } from './subjects/jobs';
import { KeyResolver } from './subjects/keys';
import { ExplanationResolver } from './subjects/limits/explanations';
import { LimitResolver } from './subjects/limits/resolver';
import { StalenessResolver } from './subjects/limits/staleness';
import { ThresholdResolver } from './subjects/limits/thresholds';
import { RiskFileResolver } from './subjects/margin/risk-files';
import { marketResolvers } from './subjects/market';
import { orderResolvers } from './subjects/orders';
import { PartyResolver } from './subjects/parties';
import { PendingExerciseResolver, PositionResolver } from './subjects/positions';
import { ProjectionResolver } from './subjects/projections/resolver';
import { reportingResolvers } from './subjects/reporting';
import { RuleFileResolver } from './subjects/rule-files';
import { SeriesResolver } from './subjects/series';
import { tieringResolvers } from './subjects/tiering';

const resolvers = [
  AccountResolver,
  ApprovalResolver,
  AuditResolver,
  BreachResolver,
  ClassResolver,
  ClockResolver,
  DeltaResolver,
  EventResolver,
  ExplanationResolver,
  FamilyResolver,
  FillResolver,
  HistoryResolver,
  JobResolver,
  KeyResolver,
  LimitResolver,
  StalenessResolver,
  PartyResolver,
  PendingExerciseResolver,
  PositionResolver,
  ProjectionResolver,
  RiskFileResolver,
  RuleFileResolver,
  SeriesResolver,
  ThresholdResolver,
  ...adjustmentResolvers,
  ...capitalResolvers,
  ...marketResolvers,
  ...orderResolvers,
  ...reportingResolvers,
  ...tieringResolvers,
] as const;

/** Subscriptions read logs in the database, so the publisher that type-graphql insists on is never used. */
const unused = (): never => {
  throw new Error('Events are published through the database');
};

let schema: GraphQLSchema | undefined;

export function apiSchema(): GraphQLSchema {
  return (schema ??= locateRefusals(
    countPages(
      guardOperations(
        buildSchemaSync({
          resolvers,
          validate: false,
          skipCheck: true,
          pubSub: { publish: unused, subscribe: unused },
        }),
      ),
    ),
  ));
}
