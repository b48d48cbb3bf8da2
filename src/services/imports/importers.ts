import { marginImporters } from '../margin/importers';
import { marketImporters } from '../market/importers';
import { tieringImporters } from '../tiering/importers';
import { fillImporter } from './fills';
import type { Importer } from './importer';
import { positionImporter } from './positions';
import { accountImporter, classImporter, deltaImporter, partyImporter, ruleImporter } from './reference';

/** By the KIND in `POST /imports/KIND`. */
export const importers: ReadonlyMap<string, Importer> = new Map<string, Importer>([
  ['positions', positionImporter],
  ['fills', fillImporter],
  ['deltas', deltaImporter],
  ['parties', partyImporter],
  ['accounts', accountImporter],
  ['classes', classImporter],
  ['rules', ruleImporter],
  ...tieringImporters,
  ...marginImporters,
  ...marketImporters,
]);
