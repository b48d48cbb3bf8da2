import { Arg, Args, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import { pageOf, type Page } from '../../services/paging';
import { listRuleFiles, setRuleFile } from '../../services/rules';
import {
  Allow,
  attempt,
  connectionOf,
  DateTimeScalar,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../kit';

@Shape('RuleFile', "A user's own YAML rules, laid over the built-in ones.")
class RuleFile {
  @Has(() => String, 'Its name.')
  name!: string;

  @MayHave(() => String, 'Its text. Null if it was just removed.')
  content!: string | null;

  @Has(() => DateTimeScalar, 'When this version was stored.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that stored it.')
  recordedBy!: string;
}

const RuleFileConnection = connectionOf('RuleFile', () => RuleFile);
const RuleFilePayload = payloadOf('RuleFile', { ruleFile: [() => RuleFile, 'The file as it now stands.'] });

@Resolver()
export class RuleFileResolver {
  @Allow('VIEWER')
  @Query(() => RuleFileConnection, { description: 'The rule files in force, by name.' })
  async ruleFiles(@Ctx() { app }: Context, @Args(() => PageArgs) page: PageArgs): Promise<Page<RuleFile>> {
    return pageOf(page, await listRuleFiles(app), ({ name }) => name);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => RuleFilePayload, {
    description: 'Validates and stores a rule file, in place of any of that name. Every process follows it at once.',
  })
  ruleFileSet(
    @Ctx() { app, actor }: Context,
    @Arg('name', () => String, { description: 'Its name.' }) name: string,
    @Arg('content', () => String, { description: 'Its YAML.' }) content: string,
  ): Promise<Payload<{ ruleFile: RuleFile }>> {
    return attempt([], async () => ({ ruleFile: await setRuleFile(app, actor, name, content) }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => RuleFilePayload, { description: 'Takes a rule file out of force. Its versions are kept.' })
  ruleFileRemove(
    @Ctx() { app, actor }: Context,
    @Arg('name', () => String, { description: 'Its name.' }) name: string,
  ): Promise<Payload<{ ruleFile: RuleFile }>> {
    return attempt([], async () => ({ ruleFile: await setRuleFile(app, actor, name, null) }));
  }
}
