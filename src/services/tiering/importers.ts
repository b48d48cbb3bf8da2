import type { Importer } from '../imports/importer';

export const tieringImporters: readonly (readonly [kind: string, Importer])[] = [];
