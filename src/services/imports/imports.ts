import { requireAccess, type Actor } from '../../domain/access';
import { InputError, quoted } from '../../domain/errors';
import { checkCode } from '../../domain/text';
import { businessDateOf, parseInstant } from '../../domain/time';
import { describeProblem, Problems, type Problem } from '../../files/problems';
import { readOptions } from '../../files/read-options';
import type { Reading } from '../../files/table';
import { isOvertaken } from '../../store/jobs';
import { addUpload, readUpload } from '../../store/uploads';
import type { App } from '../app';
import { audit } from '../audit';
import { enqueueIn, parseParameters } from '../jobs/jobs';
import { JobFailure, type JobRun } from '../jobs/run';
import type { Importer } from './importer';
import { importers } from './importers';
import { IMPORT, type ImportParameters } from './job';
import { statedInstant } from './positions';

function importerOf(kind: string): Importer {
  const importer = importers.get(kind);
  if (importer) return importer;
  throw new InputError(
    `${quoted(kind)} is not a kind of file. The kinds are ${[...importers.keys()].join(', ')}.`,
    'NOT_FOUND',
  );
}

/** Checks all that can be told before the file is received. */
export async function admitImport(
  { book, clock }: App,
  actor: Actor,
  kind: string,
  options: object,
): Promise<ImportParameters> {
  requireAccess(actor, importerOf(kind).access, `Importing ${kind}`);
  const parameters = parseParameters(IMPORT, { ...options, kind });
  const { rulebook } = (await book.latest()).regime;
  if (parameters.name !== undefined) checkCode(parameters.name, 'name');
  if (parameters.date) rulebook.requireInHistory(parameters.date);
  if (kind === 'positions') statedInstant(parameters, rulebook, clock.now());
  else if (parameters.asAt !== undefined || parameters.allAccounts)
    throw new InputError('asAt and allAccounts are for positions only.');
  return parameters;
}

/** Stores the file with its job, and returns the job's id. */
export function submitImport(app: App, actor: Actor, parameters: ImportParameters, bytes: Buffer): Promise<string> {
  return app.db.transaction(async (tx) => {
    const id = (await enqueueIn(app, tx, actor, IMPORT, { parameters, dryRun: parameters.dryRun })) as string;
    await addUpload(tx, id, bytes);
    return id;
  });
}

export async function runImport(app: App, job: JobRun<ImportParameters>): Promise<object> {
  const { kind, name = kind, date, asAt, skipBadRows } = job.parameters;
  const importer = importerOf(kind);
  requireAccess(job.actor, importer.access, `Importing ${kind}`);
  const source = { name, bytes: await readUpload(app.db, job.id), options: readOptions.parse(job.parameters) };
  const problems = new Problems();
  let reading: Reading | undefined;
  const report = (): object => ({
    reading,
    problems: problems.listed,
    errorCount: problems.counts.ERROR,
    noticeCount: problems.counts.NOTICE,
  });
  const firstError = (): Problem | undefined => problems.listed.find(({ severity }) => severity === 'ERROR');
  const refuseIfBad = (): void => {
    const first = skipBadRows ? problems.firstFatal : firstError();
    const more = problems.counts.ERROR > 1 ? ` There are ${problems.counts.ERROR} errors in all.` : '';
    const why = skipBadRows ? ' This cannot safely be skipped.' : '';
    if (first) throw new JobFailure(`${describeProblem(first)}${why}${more} Nothing was changed.`, report());
  };

  const { rulebook } = (await app.book.current()).regime;
  const context = {
    rulebook,
    date: date ?? businessDateOf(asAt ? parseInstant(asAt) : job.createdAt),
    problems,
    source,
    job,
    onReading: (given: Reading) => (reading = given),
  };
  const contents = await importer.read(source, context);
  if (problems.hasErrors && reading?.rows === 0) problems.firstFatal ??= firstError();
  refuseIfBad();
  await job.progress(0.2);
  return job.change(async (desk) => {
    if (job.attempt > 1 && !importer.isSelfOrdering && (await isOvertaken(desk.tx, job.id, { kind }))) {
      throw new InputError(
        `A later ${kind} file has been loaded since, and an older file never displaces a newer one. If this one should stand, send it again.`,
        'CONFLICT',
      );
    }
    const result = await importer.apply(desk, contents, context);
    refuseIfBad();
    audit(desk, `import.${kind}`, job.id, { name });
    return { ...result, ...report() };
  });
}
