import { Problems } from '../../src/files/problems';
import { readRiskParameters } from '../../src/files/risk-parameters/reader';
import { writeRiskParameters, type MadeUpFile } from '../../src/files/risk-parameters/writer';
import { rulebookOf } from './domain';

export { linearLosses } from '../../src/files/risk-parameters/writer';

const rulebook = rulebookOf();

/** The text of a made-up risk parameter file. */
export const riskFile = (file: MadeUpFile) => writeRiskParameters(file, rulebook);

export async function readRiskFile(contents: string | Uint8Array, date = '2026-03-10') {
  const problems = new Problems();
  const source = { name: 'risk', bytes: Buffer.from(contents) };
  return { parameters: await readRiskParameters(source, { rulebook, date, problems }), problems: problems.listed };
}
