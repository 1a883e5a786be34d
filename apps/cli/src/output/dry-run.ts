import type { DryRun } from '@plumbline/indexes';
import { counted } from '@plumbline/refusal';
import type { Command } from 'commander';
import { globalsOf } from '../options';
import { printJson, printList } from './list';
import { say } from './messages';

/** Scripts read each index's outcome from a dry run, so JSON is still a list of those, and CSV ends with their columns. */
export function printDryRun(command: Command, { indexes, position, levels, levelsLeftOut }: DryRun): void {
  const levelsOf = (id: string): DryRun['levels'] => levels.filter(({ index }) => index === id);
  if (globalsOf(command).json)
    printJson(indexes.map((outcome) => ({ ...outcome, position, levels: levelsOf(outcome.index) })));
  else {
    const { isTTY } = process.stdout;
    const shown = (fraction: string): string => (isTTY ? percent(fraction) : fraction);
    const rows = indexes.flatMap((outcome) =>
      levelsOf(outcome.index).map(({ date, ticker, level, change, flags, contributors }) => ({
        ...{ ...outcome, date, ticker, level, flags, position },
        change: change && shown(change),
        contributors: contributors.map(({ id, contribution }) => `${id} ${shown(contribution)}`),
      })),
    );
    const outcomeColumns = isTTY ? [] : (['index', 'status', 'days', 'from', 'to', 'position'] as const);
    printList(command, rows, ['date', 'ticker', 'level', 'change', 'flags', 'contributors', ...outcomeColumns]);
    for (const { index, status } of indexes) if (status === 'up-to-date') say(`${index} is up-to-date.`);
  }
  if (levelsLeftOut > 0)
    say(`This leaves out ${counted(levelsLeftOut, 'early level')}. Name fewer indexes, or give --to.`);
}

function percent(fraction: string): string {
  return `${Number(fraction) > 0 ? '+' : ''}${(100 * Number(fraction)).toFixed(2)}%`;
}
