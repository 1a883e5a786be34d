import { quoted, Refusal } from '@plumbline/refusal';
import { checkMapping } from './dialects/mapping';
import type { Mapping } from './dialects/options';
import { readFile } from './dialects/read-file';
import { weightsPlan } from './dialects/weights-plan';
import * as cell from './layouts/cells';
import { BadRows } from './market-data/bad-rows';
import { badCell } from './market-data/row-reader';
import { checkNoUnits } from './market-data/stated-units';
import type { Source } from './source';

export interface ReadTarget {
  readonly id: string;
  readonly weight?: number;
}

/** A list of securities, with or without weights. Other columns are ignored, so the output of `weights` will do. */
export async function readTargets(source: Source, mapping: Mapping = {}): Promise<ReadTarget[]> {
  checkMapping(mapping);
  const [targets, badRows] = [new Map<string, ReadTarget>(), new BadRows()];
  let hasHeader = false;
  const row = ([id = '', weight = '']: readonly string[], line: number): void => {
    if (!hasHeader) {
      hasHeader = true;
      return;
    }
    const place = { file: source.name, line };
    if (cell.name.read(id) === undefined) throw badCell(place, 'id', id, cell.name.expected);
    if (weight !== '' && cell.parseDecimal(weight) === undefined)
      throw badCell(place, 'weight', weight, 'a fraction, such as 0.05');
    if (targets.has(id)) throw new Refusal('invalid', `${quoted(id)} is given twice`, place);
    targets.set(id, weight === '' ? { id } : { id, weight: Number(weight) });
  };
  await badRows.attemptFile(source.name, async () => {
    const { units } = await readFile(source, mapping, { planOf: weightsPlan, handler: { row }, badRows });
    checkNoUnits([{ name: source.name, units }], 'a weight is a fraction or a percentage');
  });
  badRows.refuseAny();
  if (targets.size === 0) throw new Refusal('invalid', 'the file lists no security', { file: source.name });
  return [...targets.values()];
}
