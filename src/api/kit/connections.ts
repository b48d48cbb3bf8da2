import { ArgsType, Int, type ClassType } from 'type-graphql';
import type { PageRequest } from '../../services/paging';
import { Has, MayHave, Shape } from './fields';

@Shape('PageInfo', 'Where a page ends.')
class PageInfo {
  @Has(() => Boolean, 'Whether more follows.')
  hasNextPage!: boolean;

  @MayHave(() => String, 'Pass it as `after` to get the next page.')
  endCursor!: string | null;
}

@ArgsType()
export class PageArgs implements PageRequest {
  @MayHave(() => Int, 'The size of the page: 100 by default, and at most 1,000.')
  first?: number | null;

  @MayHave(() => String, 'The `endCursor` of the page before.')
  after?: string | null;
}

/** The type `<name>Connection`, which a resolver answers with a `Page`. */
export function connectionOf(name: string, node: () => ClassType): ClassType {
  @Shape(`${name}Connection`, `One page of ${name}.`)
  class Connection {
    @Has(() => [node()], 'The items of this page.')
    nodes!: unknown[];

    @Has(() => PageInfo, 'Where this page ends.')
    pageInfo!: PageInfo;
  }
  return Connection;
}
