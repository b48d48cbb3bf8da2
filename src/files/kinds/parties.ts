import type { ControlLink } from '../../domain/parties';
import { checkCode, checkText } from '../../domain/text';
import type { Source } from '../source';
import { readTable, type ReadContext } from '../table';

const LAYOUT = { forms: [['party']], optional: ['name', 'controlled_by'] } as const;

export interface PartyFile {
  /** Every party that the file mentions, with its name if it gives one. */
  readonly names: Map<string, string | null>;
  readonly links: ControlLink[];
  /** The parties whose controllers the file states in full: those with a row, if it has the column. */
  readonly stated: Set<string>;
}

export async function readPartyFile(source: Source, context: ReadContext): Promise<PartyFile> {
  const file: PartyFile = { names: new Map(), links: [], stated: new Set() };
  await readTable(source, LAYOUT, context, (row) => {
    const party = checkCode(row.text('party'), 'party');
    const name = row.optional('name', (text) => checkText(text, 'name'));
    const controller = row.optional('controlled_by', (text) => checkCode(text, 'controller'));
    file.names.set(party, name ?? file.names.get(party) ?? null);
    if (row.has('controlled_by')) file.stated.add(party);
    if (controller === null) return;
    file.links.push({ party, controller });
    file.names.set(controller, file.names.get(controller) ?? null);
  });
  return file;
}
