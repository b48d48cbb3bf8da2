import { setTimeout } from 'node:timers/promises';
import { eventually } from './eventually';
import { linearLosses, riskFile } from './risk-file';

/** Made up: each HSI future loses `range` in the worst scenario, and a spread between months costs 20,000. */
export function futuresFile(date: string, { range = 100_000, months = ['J6', 'M6'], ...rest } = {}) {
  const series = months.map((month) => ({ name: `HSI${month}`, losses: linearLosses(range / 10) }));
  return riskFile({
    date,
    commodities: [{ code: 'HSI', riskExponent: 1, spreads: [{ rate: 2000 }], series }],
    ...rest,
  });
}

export const setCapital = (service, figures: string) =>
  service.change(`capitalSet(input: { ${figures} })`, 'entries { id effectiveFrom }');

const STANDING = `upToDate status terms { capital } usages { kind applies exposure limit headroom status }
  outlook { grossMargin netMargin additionalMargin capitalToCure }`;

/** The worker shares this process, so asking too often slows it. */
const POLL_MS = 200;

/** A participant, once the worker has caught up. */
export function settled(service, more = '', code = 'DEFAULT') {
  return eventually(async () => {
    await setTimeout(POLL_MS);
    const participant = await service.get(`{ participant(code: "${code}") { ${STANDING} ${more} } }`);
    expect(participant.upToDate).toBe(true);
    return participant;
  });
}

export async function casesOf(service) {
  await settled(service);
  return service.list(
    'remedialCases',
    `id state foundOn provisional deadline graceEndsOn deadlineProblem grossExcess netExcess additionalMargin
     capitalToCure summary`,
  );
}

export async function capitalEvents(service, type = /./) {
  const ofCapital = (event) => event.type.startsWith('REMEDIAL') || event.kind?.endsWith('MARGIN');
  return (await service.events()).filter((event) => ofCapital(event) && type.test(event.type));
}
