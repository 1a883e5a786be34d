import type { EventType } from '@plumbline/event-log';
import { FEATURES } from './app.module';

export const EVENTS_PAGE = 'docs/reference/events.md';

/** The manual's list of every type of event, in Markdown. */
export function eventsPage(): string {
  const types = FEATURES.flatMap(({ events = [] }) => events);
  const streams = [...new Set(types.map(({ stream }) => stream))];
  const rows = streams.flatMap((name) => types.filter(({ stream }) => stream === name).map(rowOf));
  return `# Events

<!-- \`npm run docs\` writes this page from the event types in the source. Edit those, not this file. -->

[The log](../concepts/log.md) holds ${types.length} types of event. \`plumbline log --type TYPE\` lists the events of one
type, and \`plumbline log --event POSITION\` prints one event with all its fields.

Each event belongs to one **stream**, which is a named sequence of events about one subject. In a stream's name, \`ID\`
stands for an index's id. \`UUID\` stands for a random id, which is new for each imported file or restatement. \`HASH\`
stands for a digest of the reader, the revision that was read and the day, so the same read is recorded once a day.

The **schema version** numbers the shapes that a type's data has had. New events are written in the version shown here,
and older ones are [converted as they are read](../development/extending.md#an-event-version).

${table(['Type', 'Stream', 'Schema version', 'Meaning'], rows)}
`;
}

function rowOf({ name, stream, version, meaning }: EventType): string[] {
  return [`\`${name}\``, `\`${stream}\``, String(version), meaning];
}

/** Padded as Prettier pads it, so that formatting the page leaves it unchanged. */
function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at]?.length ?? 0)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(' | ')} |`)
    .join('\n');
}
