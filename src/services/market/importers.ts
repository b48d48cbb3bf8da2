import type { Security } from '../../domain/market/securities/spreads';
import { readSecurityFile } from '../../files/kinds/securities';
import { saveSecurities } from '../../store/market/securities';
import type { Importer } from '../imports/importer';
import { WHOLE_BOOK_OPERATOR } from '../jobs/types';

const securityImporter: Importer<Security[]> = {
  access: WHOLE_BOOK_OPERATOR,
  read: readSecurityFile,
  async apply({ tx }, securities) {
    await saveSecurities(tx, securities);
    return { securities: securities.length };
  },
};

export const marketImporters: readonly (readonly [kind: string, Importer])[] = [['securities', securityImporter]];
