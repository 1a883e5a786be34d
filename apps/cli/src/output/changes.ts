import type { InputChanges, VersionChange } from '@plumbline/governance';
import { listed } from '@plumbline/refusal';
import { printable } from './messages';
import { section } from './sections';
import { alignedLines } from './table';

const MOST_INPUT_ROWS = 20;

/** Every key, however many: a quorum must not hide among the others. */
export function versionChangeLines(changes: readonly VersionChange[] = []): string[] {
  const lines = changes.map(({ key, before = 'none', after = 'none', added = [], removed = [], undoes }) => {
    const items = [
      ...(added.length > 0 ? [`adds ${listed(added)}`] : []),
      ...(removed.length > 0 ? [`removes ${listed(removed)}`] : []),
    ];
    const notes = [...items, ...(undoes ? [`undoes ${undoes}`] : [])];
    return `${key}: ${before} → ${after}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
  });
  return section('Changes to the definition', lines.map(printable));
}

export function inputChangeLines(inputs: InputChanges | undefined): string[] {
  if (!inputs?.count) return [];
  const rows = inputs.items
    .slice(0, MOST_INPUT_ROWS)
    .map(({ kind, name, date, before = 'none', beforeSource = '', after = 'none', source }) => [
      ...[kind, name, date],
      ...[before, after, beforeSource, source],
    ]);
  const left = inputs.count - rows.length;
  return section('Changed inputs', [
    ...alignedLines(['kind', 'name', 'date', 'before', 'after', 'old source', 'new source'], rows),
    ...(left > 0 ? [`… and ${left} more; --json lists the first ${inputs.items.length}`] : []),
  ]);
}
