import { quoted, Refusal } from '@plumbline/refusal';
import * as cell from './layouts/cells';
import { badCell } from './market-data/row-reader';
import type { Source } from './source';
import { openTable } from './tables/open-table';
import { TYPED } from './tables/table';

export interface ReadTarget {
  readonly id: string;
  readonly weight?: number;
}

/** A list of securities, with or without weights. Other columns are ignored, so the output of `weights` will do. */
export async function readTargets(source: Source): Promise<ReadTarget[]> {
  const targets = new Map<string, ReadTarget>();
  let header: string[] | undefined;
  const row = (cells: readonly string[], line: number): void => {
    const place = { file: source.name, line };
    const texts = cells.map((text) => text.replace(TYPED, '').trim());
    if (texts.every((text) => text === '')) return;
    if (!header) {
      header = texts.map((text) => text.toLowerCase());
      if (!header.includes('id'))
        throw new Refusal('invalid', 'the header must name the column id, and may name weight', place);
      return;
    }
    if (texts.slice(header.length).some(Boolean))
      throw new Refusal('invalid', 'the row has more cells than the header', place);
    const [id = '', weight = ''] = [texts[header.indexOf('id')], texts[header.indexOf('weight')]];
    if (cell.name.read(id) === undefined) throw badCell(place, 'id', id, cell.name.expected);
    if (weight !== '' && cell.parseDecimal(weight) === undefined)
      throw badCell(place, 'weight', weight, 'a fraction, such as 0.05');
    if (targets.has(id)) throw new Refusal('invalid', `${quoted(id)} is given twice`, place);
    targets.set(id, weight === '' ? { id } : { id, weight: Number(weight) });
  };
  await (await openTable(source)).each({ row });
  if (targets.size === 0) throw new Refusal('invalid', 'the file lists no security', { file: source.name });
  return [...targets.values()];
}
