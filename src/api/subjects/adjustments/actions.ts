import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { problemOf } from '../../../domain/adjustments/action';
import { decimal } from '../../../domain/decimal';
import { announceAction, changeAction, completeAction, withdrawAction } from '../../../services/adjustments/announcing';
import { findAction, listActions } from '../../../services/adjustments/listing';
import type { Page } from '../../../services/paging';
import type { StoredAction } from '../../../store/adjustments/actions';
import { Allow, attempt, connectionOf, payloadOf, type Context, type Payload } from '../../kit';
import {
  CorporateAction,
  CorporateActionCompletionInput,
  CorporateActionInput,
  CorporateActionsArgs,
  SettlementPrice,
} from './action-types';

const ActionConnection = connectionOf('CorporateAction', () => CorporateAction);
const ActionPayload = payloadOf('CorporateAction', {
  corporateAction: [() => CorporateAction, 'The action as stored.'],
});
type Outcome = Promise<Payload<{ corporateAction: CorporateAction }>>;

const ITS_ID = { description: "The action's id." };

@Resolver(() => CorporateAction)
export class CorporateActionResolver {
  @Allow('VIEWER')
  @Query(() => ActionConnection, { description: 'Corporate actions, the last announced first.' })
  corporateActions(
    @Ctx() { app }: Context,
    @Args(() => CorporateActionsArgs) args: CorporateActionsArgs,
  ): Promise<Page<CorporateAction>> {
    return listActions(app, args);
  }

  @Allow('VIEWER')
  @Query(() => CorporateAction, { nullable: true, description: 'One corporate action.' })
  corporateAction(@Ctx() { app }: Context, @Arg('id', () => ID, ITS_ID) id: string): Promise<CorporateAction | null> {
    return findAction(app, id);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => ActionPayload, {
    description:
      'Announces an action, which applies by itself on its ex-date. If that has come, it is applied at once.',
  })
  corporateActionAnnounce(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => CorporateActionInput, { description: 'Its terms.' }) input: CorporateActionInput,
  ): Outcome {
    return attempt(['input'], async () => ({ corporateAction: await announceAction(app, actor, input) }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => ActionPayload, { description: "Replaces an action's terms, until it has moved something." })
  corporateActionChange(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID, ITS_ID) id: string,
    @Arg('input', () => CorporateActionInput, { description: 'All of its new terms.' }) input: CorporateActionInput,
  ): Outcome {
    return attempt([], async () => ({ corporateAction: await changeAction(app, actor, id, input) }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => ActionPayload, { description: 'Calls an action off, until it has moved something.' })
  corporateActionWithdraw(@Ctx() { app, actor }: Context, @Arg('id', () => ID, ITS_ID) id: string): Outcome {
    return attempt([], async () => ({ corporateAction: await withdrawAction(app, actor, id) }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => ActionPayload, {
    description: "Gives a spin-off's ratio, futures' settlement prices or missing temporary roots, after the ex-date.",
  })
  corporateActionComplete(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID, ITS_ID) id: string,
    @Arg('input', () => CorporateActionCompletionInput, { description: 'What is now known.' })
    input: CorporateActionCompletionInput,
  ): Outcome {
    return attempt([], async () => ({ corporateAction: await completeAction(app, actor, id, input) }));
  }

  @FieldResolver(() => String, {
    nullable: true,
    description:
      'Why it could not be applied when it was due, or which root it lacks. A confined key is not told, as that shows what is held.',
  })
  problem(@Root() action: StoredAction, @Ctx() { actor }: Context): string | null {
    const problem = problemOf(action);
    return problem !== null && actor.parties ? 'It could not be applied in full. Ask an operator.' : problem;
  }

  @FieldResolver(() => [SettlementPrice], { description: 'The settlement prices given for its futures.' })
  async settlementPrices(@Root() action: StoredAction, @Ctx() { view }: Context): Promise<SettlementPrice[]> {
    const { regime } = await view();
    return Object.entries(action.settlementPrices).map(([key, price]) => ({
      series: regime.profile(key).name,
      price: decimal(price),
    }));
  }
}
