import type { ControlLink } from '../../domain/parties';
import { checkText } from '../../domain/text';
import { words } from '../headings';
import { noteLookalikes } from '../lookalikes';
import type { Source } from '../source';
import { readTable, type Layout, type ReadContext, type Row } from '../table';

type Column = 'party' | 'name' | 'controlled_by';

const LAYOUT: Layout<Column> = {
  forms: [['party']],
  optional: ['name', 'controlled_by'],
  synonyms: {
    name: words('party name, client name, full name, 客戶名稱, 姓名'),
    controlled_by: words('controller, parent, manager, 控制人, 控制方, 管理人, 母公司'),
  },
};

export interface PartyFile {
  /** Every party that the file mentions, with its name if it gives one. */
  readonly names: Map<string, string | null>;
  readonly links: ControlLink[];
  /** The parties whose controllers the file states in full: those with a row, if it has the column. */
  readonly stated: Set<string>;
}

export async function readPartyFile(source: Source, context: ReadContext): Promise<PartyFile> {
  const file: PartyFile = { names: new Map(), links: [], stated: new Set() };
  const doubtful = new Set<string>();
  const read = (row: Row<Column>): void => {
    const party = row.need('party', 'code');
    const name = row.optional('name', (text) => checkText(text, 'name'));
    const controller = row.code('controlled_by');
    file.names.set(party, name ?? file.names.get(party) ?? null);
    if (row.has('controlled_by')) file.stated.add(party);
    if (controller === null) return;
    file.links.push({ party, controller });
    file.names.set(controller, file.names.get(controller) ?? null);
  };
  // A bad row may have named a controller, so skipping it must end none of its party's links.
  await readTable(source, LAYOUT, context, read, (row, isAligned) => {
    const party = row.textAt(row.context.header.indexes.get('party') ?? -1);
    doubtful.add(party);
    return isAligned && party !== '';
  });
  for (const party of doubtful) file.stated.delete(party);
  noteLookalikes(file.names.keys(), source, context.problems);
  return file;
}
