import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { warningsOf } from '../../../domain/approvals/approvals';
import type { LimitBasis } from '../../../domain/limits/lines';
import type { Usage } from '../../../domain/limits/usage';
import {
  findOverrides,
  listOverrides,
  recordOverride,
  revokeOverride,
  stateOf,
} from '../../../services/approvals/overrides';
import { heldAtSeveralParticipants } from '../../../services/approvals/participants';
import type { Page } from '../../../services/paging';
import type { OverrideRow } from '../../../store/entities/approvals';
import { Allow, attempt, connectionOf, payloadOf, type BatchLoad, type Context, type Payload } from '../../kit';
import { LimitUsage } from '../limits/types';
import {
  Approval,
  ApprovalInput,
  InternalLimit,
  InternalLimitInput,
  OverridesArgs,
  type OverrideNode,
  type OverrideWarning,
} from './types';

const ApprovalConnection = connectionOf('Approval', () => Approval);
const InternalLimitConnection = connectionOf('InternalLimit', () => InternalLimit);
const ApprovalPayload = payloadOf('Approval', { approval: [() => Approval, 'The approval as it now stands.'] });
const InternalLimitPayload = payloadOf('InternalLimit', {
  internalLimit: [() => InternalLimit, 'The limit as it now stands.'],
});

const SEVERAL_PARTICIPANTS: OverrideWarning = {
  code: 'SEVERAL_PARTICIPANTS',
  message: 'The class is held at more than one clearing participant. Under section 4A, move it all to one.',
};

async function nodesOf({ app, view }: Context, overrides: readonly OverrideRow[]): Promise<OverrideNode[]> {
  const reference = await view();
  const { rulebook, date } = reference.regime;
  const standing = overrides.filter(({ revokedAt }) => !revokedAt);
  const split = await heldAtSeveralParticipants(app.db, reference, standing);
  return overrides.map((override) => ({
    ...override,
    party: override.party === null ? null : { code: override.party },
    family: { code: override.family },
    state: stateOf(override, date),
    warnings: [
      ...warningsOf(override, rulebook),
      ...(split.some(({ id }) => id === override.id) ? [SEVERAL_PARTICIPANTS] : []),
    ],
  }));
}

async function nodeOf(context: Context, override: OverrideRow): Promise<OverrideNode | undefined> {
  return (await nodesOf(context, [override]))[0];
}

async function list(context: Context, basis: LimitBasis, args: OverridesArgs): Promise<Page<OverrideNode>> {
  const { nodes, pageInfo } = await listOverrides(context.app, await context.view(), basis, args);
  return { nodes: await nodesOf(context, nodes), pageInfo };
}

const loadOverride: BatchLoad<number, OverrideNode | undefined> = async (context, ids) => {
  const nodes = await nodesOf(context, await findOverrides(context.app, ids));
  return ids.map((id) => nodes.find((node) => node.id === id));
};

async function overrideOf({ view, load }: Context, usage: Usage): Promise<OverrideNode | undefined> {
  const override = (await view()).schedule.limitOf(usage)?.override;
  return override ? load(loadOverride, override.id) : undefined;
}

@Resolver(() => LimitUsage)
export class ApprovalResolver {
  @Allow('VIEWER')
  @Query(() => ApprovalConnection, { description: 'Approved excesses, newest first, ended and revoked ones included.' })
  approvals(@Ctx() context: Context, @Args(() => OverridesArgs) args: OverridesArgs): Promise<Page<OverrideNode>> {
    return list(context, 'REGULATORY', args);
  }

  @Allow('VIEWER')
  @Query(() => InternalLimitConnection, {
    description: "The firm's own limits, newest first, ended and revoked ones included.",
  })
  internalLimits(@Ctx() context: Context, @Args(() => OverridesArgs) args: OverridesArgs): Promise<Page<OverrideNode>> {
    return list(context, 'INTERNAL', args);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => ApprovalPayload, {
    description: 'Records an approved excess. Statuses follow at once, and no earlier breach is erased.',
  })
  approvalRecord(
    @Ctx() context: Context,
    @Arg('input', () => ApprovalInput, { description: 'The approval.' }) input: ApprovalInput,
  ): Promise<Payload<{ approval: unknown }>> {
    return attempt(['input'], async () => ({
      approval: await nodeOf(context, await recordOverride(context.app, context.actor, 'REGULATORY', input)),
    }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => ApprovalPayload, { description: 'Ends an approval now. It stays on record.' })
  approvalRevoke(
    @Ctx() context: Context,
    @Arg('id', () => ID, { description: "The approval's id." }) id: string,
    @Arg('reason', () => String, { description: 'Why it is revoked.' }) reason: string,
  ): Promise<Payload<{ approval: unknown }>> {
    return attempt([], async () => ({
      approval: await nodeOf(context, await revokeOverride(context.app, context.actor, 'REGULATORY', id, reason)),
    }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => InternalLimitPayload, { description: "Records a limit of the firm's own. Statuses follow at once." })
  internalLimitRecord(
    @Ctx() context: Context,
    @Arg('input', () => InternalLimitInput, { description: 'The limit.' }) input: InternalLimitInput,
  ): Promise<Payload<{ internalLimit: unknown }>> {
    return attempt(['input'], async () => ({
      internalLimit: await nodeOf(context, await recordOverride(context.app, context.actor, 'INTERNAL', input)),
    }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => InternalLimitPayload, { description: 'Ends an internal limit now. It stays on record.' })
  internalLimitRevoke(
    @Ctx() context: Context,
    @Arg('id', () => ID, { description: "The limit's id." }) id: string,
    @Arg('reason', () => String, { description: 'Why it is revoked.' }) reason: string,
  ): Promise<Payload<{ internalLimit: unknown }>> {
    return attempt([], async () => ({
      internalLimit: await nodeOf(context, await revokeOverride(context.app, context.actor, 'INTERNAL', id, reason)),
    }));
  }

  @FieldResolver(() => Approval, { nullable: true, description: 'The approval that sets the limit, if one does.' })
  approval(@Root() { usage }: LimitUsage, @Ctx() context: Context): Promise<OverrideNode | undefined> | null {
    return usage.basis === 'REGULATORY' ? overrideOf(context, usage) : null;
  }

  @FieldResolver(() => InternalLimit, { nullable: true, description: 'The record behind an INTERNAL limit.' })
  internalLimit(@Root() { usage }: LimitUsage, @Ctx() context: Context): Promise<OverrideNode | undefined> | null {
    return usage.basis === 'INTERNAL' ? overrideOf(context, usage) : null;
  }
}
