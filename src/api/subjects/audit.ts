import { Args, ArgsType, Ctx, ID, Query, Resolver } from 'type-graphql';
import { listAuditEntries, type AuditSelection } from '../../services/audit';
import type { Page } from '../../services/paging';
import { Allow, connectionOf, DateTimeScalar, Has, JsonScalar, MayHave, PageArgs, Shape, type Context } from '../kit';

@Shape('AuditEntry', 'A change, recorded in the transaction that made it. Fills and jobs record their own author.')
class AuditEntry {
  @Has(() => ID, 'Its id.')
  id!: number;

  @Has(() => String, 'What was done, such as account.set or key.revoke.')
  action!: string;

  @MayHave(() => String, 'The code, name or id of what it was done to.')
  subject!: string | null;

  @MayHave(() => JsonScalar, 'The values that were given.')
  details!: object | null;

  @Has(() => DateTimeScalar, "When, by the service's clock.")
  recordedAt!: Date;

  @Has(() => String, 'The name of the key or token that did it.')
  recordedBy!: string;
}

const AuditEntryConnection = connectionOf('AuditEntry', () => AuditEntry);

@ArgsType()
class AuditArgs extends PageArgs implements AuditSelection {
  @MayHave(() => String, 'Only this action.')
  action?: string | null;

  @MayHave(() => String, 'Only what was done to this subject.')
  subject?: string | null;

  @MayHave(() => String, 'Only what was done under this name.')
  recordedBy?: string | null;

  @MayHave(() => DateTimeScalar, 'Only from this instant on.')
  from?: Date | null;

  @MayHave(() => DateTimeScalar, 'Only before this instant.')
  before?: Date | null;
}

@Resolver()
export class AuditResolver {
  @Allow('ADMIN', { wholeBook: true })
  @Query(() => AuditEntryConnection, { description: 'Who changed what, newest first.' })
  auditEntries(@Ctx() { app }: Context, @Args(() => AuditArgs) args: AuditArgs): Promise<Page<AuditEntry>> {
    return listAuditEntries(app, args);
  }
}
