import type { Importer } from '../imports/importer';

export const marginImporters: readonly (readonly [kind: string, Importer])[] = [];
