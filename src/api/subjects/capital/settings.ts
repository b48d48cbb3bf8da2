import { Arg, Ctx, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { View } from '../../../services/book/book';
import { cutOffOn, setCapitalSettings, type SettingsRequest } from '../../../services/capital/inputs';
import { currentRecords, type CapitalSettings as Settings } from '../../../services/capital/records';
import { Allow, attempt, Has, MayHave, payloadOf, Shape, type Context, type Payload } from '../../kit';
import { Party, partyInSight } from '../parties';

@Shape('CapitalSettings', "The firm's settings for the capital-based limits.")
class CapitalSettings {
  @Has(() => Party, 'The participant of every account that names none.')
  defaultParticipant!: Party;

  @Has(() => String, 'HH:MM. An apportionment that is notified before it counts that day.')
  apportionmentCutOff!: string;
}

@InputType({ description: 'A setting that is left out stays as it is.' })
class CapitalSettingsInput implements SettingsRequest {
  @MayHave(() => String, "A party's code.")
  defaultParticipant?: string | null;

  @MayHave(() => String, "HH:MM in Hong Kong. Null returns to the rulebook's.")
  apportionmentCutOff?: string | null;
}

const SettingsPayload = payloadOf('CapitalSettings', {
  capitalSettings: [() => CapitalSettings, 'The settings as they now stand.'],
});

function settingsNode(settings: Settings, { regime, scope }: View): CapitalSettings {
  return {
    defaultParticipant: partyInSight(settings.defaultParticipant, scope),
    apportionmentCutOff: cutOffOn(settings, regime.rulebook, regime.date),
  };
}

@Resolver()
export class CapitalSettingsResolver {
  @Allow('VIEWER')
  @Query(() => CapitalSettings, { description: 'The default participant and the cut-off.' })
  async capitalSettings(@Ctx() { app, view }: Context): Promise<CapitalSettings> {
    return settingsNode((await currentRecords(app)).settings, await view());
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => SettingsPayload, { description: 'Sets the default participant or the cut-off.' })
  capitalSettingsSet(
    @Ctx() { app, actor, view }: Context,
    @Arg('input', () => CapitalSettingsInput, { description: 'The settings.' }) input: CapitalSettingsInput,
  ): Promise<Payload<{ capitalSettings: CapitalSettings }>> {
    return attempt(['input'], async () => ({
      capitalSettings: settingsNode(await setCapitalSettings(app, actor, input), await view()),
    }));
  }
}
