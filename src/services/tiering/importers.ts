import type { Turnover } from '../../domain/tiering/turnover';
import { readTurnoverFile } from '../../files/kinds/turnover';
import { TurnoverRow } from '../../store/entities/tiering';
import type { Importer } from '../imports/importer';
import { WHOLE_BOOK_OPERATOR } from '../jobs/types';

const turnoverImporter: Importer<Turnover[]> = {
  access: WHOLE_BOOK_OPERATOR,
  read: readTurnoverFile,
  apply({ tx, stamp }, turnovers) {
    for (const turnover of turnovers) {
      tx.em.create(TurnoverRow, { ...turnover, missingDays: [...turnover.missingDays], ...stamp });
    }
    return Promise.resolve({
      stocks: new Set(turnovers.map(({ stockCode }) => stockCode)).size,
      years: [...new Set(turnovers.map(({ year }) => year))].sort(),
    });
  },
};

export const tieringImporters: readonly (readonly [kind: string, Importer])[] = [['turnover', turnoverImporter]];
