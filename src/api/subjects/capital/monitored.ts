import type { ClassType } from 'type-graphql';
import type { Page } from '../../../services/paging';
import { connectionOf, Has, Shape } from '../../kit';

export const UP_TO_DATE =
  'False while the capital monitor has a change to take up. Its events and remedial cases are then behind.';

export interface MonitoredPage<T> extends Page<T> {
  readonly upToDate: boolean;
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
