import type { Importer } from '../imports/importer';

export const marketImporters: readonly (readonly [kind: string, Importer])[] = [];
