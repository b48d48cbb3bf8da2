import type { GraphQLResolveInfo } from 'graphql';
import type { ClassType } from 'type-graphql';
import type { App } from '../../../services/app';
import { isUpToDate } from '../../../services/capital/backlog';
import type { Page } from '../../../services/paging';
import { asksFor, connectionOf, Has, Shape } from '../../kit';

export const UP_TO_DATE =
  'False while the capital monitor has a change to take up. Its events, breaches and remedial cases are then behind.';

export interface MonitoredPage<T> extends Page<T> {
  /** It may be left out if the query does not ask for it. */
  readonly upToDate?: boolean;
}

/** A page that says whether the monitor is behind, so that an empty one is not taken for all clear. */
export function monitoredConnectionOf(name: string, node: () => ClassType): ClassType {
  @Shape(`${name}Connection`, `One page of ${name}.`)
  class Connection extends connectionOf(`Plain${name}`, node) {
    @Has(() => Boolean, UP_TO_DATE)
    upToDate!: boolean;
  }
  return Connection;
}

/** The monitor is looked at first, so that the page is never older than it says. It writes nothing of any `family`. */
export async function readMonitored<T>(
  app: App,
  info: GraphQLResolveInfo,
  read: () => Promise<Page<T>>,
  family?: string | null,
): Promise<MonitoredPage<T>> {
  if (!asksFor(info, 'upToDate')) return read();
  const upToDate = family != null || (await isUpToDate(app));
  return { ...(await read()), upToDate };
}
