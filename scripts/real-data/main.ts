import { Folder } from './folder';
import { Run, type Subject } from './run';
import { expiries } from './subjects/expiries';
import { openInterest, sampleBook } from './subjects/limits';
import { tieringSubjects } from './subjects/tiering';
import { marginSubjects } from './subjects/margin';
import { marketSubjects } from './subjects/market';

const SUBJECTS: readonly Subject[] = [
  sampleBook,
  openInterest,
  expiries,
  ...tieringSubjects,
  ...marginSubjects,
  ...marketSubjects,
];

/** Checks the product against exchange data, which is not part of the project. */
async function main([path, ...extra]: string[]): Promise<number> {
  const folder = path === undefined || extra.length > 0 ? null : Folder.find(path);
  if (!folder) {
    console.error('Usage: npm run real-data -- FOLDER');
    console.error('FOLDER is the real-data folder, with sample-book beside it, or the folder that holds both.');
    return 2;
  }
  const run = new Run(folder);
  for (const subject of SUBJECTS) await run.subject(subject);
  console.log(`\n${run.passed} passed, ${run.missed} missed`);
  return run.missed > 0 ? 1 : 0;
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
