import type { AccessRule } from '../../domain/access';
import type { Source } from '../../files/source';
import type { ReadContext } from '../../files/table';
import type { Desk } from '../book/desk';
import type { JobRun } from '../jobs/run';
import type { ImportParameters } from './job';

export interface ImportContext extends ReadContext {
  readonly source: Source;
  readonly job: JobRun<ImportParameters>;
}

/** How one kind of file gets into the book. It is read first, so that the book is locked only to apply it. */
export interface Importer<Contents = unknown> {
  readonly access: AccessRule;
  /** Its rows say where they belong in time, so a file that is retried cannot displace a later one. */
  readonly isSelfOrdering?: boolean;
  read(source: Source, context: ImportContext): Promise<Contents>;
  /** Gives what the job reports. An error that it adds undoes it, unless it is a bad row and those are skipped. */
  apply(desk: Desk, contents: Contents, context: ImportContext): Promise<object>;
}
