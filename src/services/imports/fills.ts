import type { FillRequest } from '../../domain/fills';
import { readFillFile } from '../../files/kinds/fills';
import type { Lined } from '../../files/table';
import { chunksOf } from '../../store/sql';
import { applyFills, MAX_FILLS_PER_CALL } from '../fills/recording';
import type { Importer } from './importer';

export const fillImporter: Importer<Lined<FillRequest>[]> = {
  access: { role: 'FEED' },
  isSelfOrdering: true,
  read: readFillFile,
  async apply(desk, all, { source, problems, job }) {
    const counts = { recorded: 0, duplicates: 0 };
    for (const requests of chunksOf(all, MAX_FILLS_PER_CALL)) {
      const results = await applyFills(
        desk,
        requests.map((request) => ({ request, actor: job.actor })),
      );
      results.forEach(({ outcome, message }, index) => {
        const line = requests[index]?.line ?? null;
        if (outcome === 'DUPLICATE') counts.duplicates += 1;
        else if (outcome === 'RECORDED') {
          counts.recorded += 1;
          if (message) problems.notice(source.name, line, message);
        } else problems.badRow(source.name, line, message ?? outcome);
      });
      await job.progress((counts.recorded + counts.duplicates) / all.length);
    }
    return counts;
  },
};
