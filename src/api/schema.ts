import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { guardOperations } from './kit/access';
import { countPages } from './kit/quotas';
import { locateRefusals } from './kit/refusals';
import { AccountResolver } from './subjects/accounts';
import { AuditResolver } from './subjects/audit';
import { BreachResolver } from './subjects/breaches';
import { ClassResolver } from './subjects/classes';
import { ClockResolver } from './subjects/clock';
import { DeltaResolver } from './subjects/deltas';
import { EventResolver } from './subjects/events';
import { ExplanationResolver } from './subjects/explanations';
import { FamilyResolver } from './subjects/families';
import { FillResolver } from './subjects/fills';
import { JobResolver } from './subjects/jobs';
import { KeyResolver } from './subjects/keys';
import { LimitResolver } from './subjects/limits';
import { PartyResolver } from './subjects/parties';
import { PendingExerciseResolver, PositionResolver } from './subjects/positions';
import { RuleFileResolver } from './subjects/rule-files';
import { SeriesResolver } from './subjects/series';
import { ThresholdResolver } from './subjects/thresholds';
import { orderResolvers } from './subjects/orders';
import { approvalResolvers } from './subjects/approvals';
import { projectionResolvers } from './subjects/projections';
import { historyResolvers } from './subjects/history';
import { reportingResolvers } from './subjects/reporting';
import { tieringResolvers } from './subjects/tiering';
import { adjustmentResolvers } from './subjects/adjustments';
import { marginResolvers } from './subjects/margin';
import { capitalResolvers } from './subjects/capital';
import { marketResolvers } from './subjects/market';

const resolvers = [
  AccountResolver,
  AuditResolver,
  BreachResolver,
  ClassResolver,
  ClockResolver,
  DeltaResolver,
  EventResolver,
  ExplanationResolver,
  FamilyResolver,
  FillResolver,
  JobResolver,
  KeyResolver,
  LimitResolver,
  PartyResolver,
  PendingExerciseResolver,
  PositionResolver,
  RuleFileResolver,
  SeriesResolver,
  ThresholdResolver,
  ...orderResolvers,
  ...approvalResolvers,
  ...projectionResolvers,
  ...historyResolvers,
  ...reportingResolvers,
  ...tieringResolvers,
  ...adjustmentResolvers,
  ...marginResolvers,
  ...capitalResolvers,
  ...marketResolvers,
] as const;

/** Subscriptions read logs in the database, so the publisher that type-graphql insists on is never used. */
const unused = (): never => {
  throw new Error('Events are published through the database');
};

let schema: GraphQLSchema | undefined;

export function apiSchema(): GraphQLSchema {
  return (schema ??= locateRefusals(
    countPages(
      guardOperations(buildSchemaSync({ resolvers, validate: false, pubSub: { publish: unused, subscribe: unused } })),
    ),
  ));
}
