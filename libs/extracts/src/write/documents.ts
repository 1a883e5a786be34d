import { everyVersionOf } from '@plumbline/engine';
import { type Complaint, foldRegisters, registersOf } from '@plumbline/governance/plain';
import type { Ledger } from '../recalculate/ledger';
import { jsonOf } from '../table';

/** The definitions and the complaints' documents. Every release has written them alike. */
export function documentsOf({ index, history, streams }: Ledger): [string, Buffer][] {
  const rules = history.rules();
  const { complaints } = foldRegisters(streams.get(registersOf(index)) ?? []);
  return [
    ...everyVersionOf(rules).map(({ amendment, definition }): [string, Buffer] => [
      definitionName(rules.version + amendment),
      jsonOf(definition),
    ]),
    ...complaints.flatMap((complaint) =>
      documentNames(complaint).map((name, at): [string, Buffer] => [
        name,
        complaint.documents[at]?.content() ?? Buffer.alloc(0),
      ]),
    ),
  ];
}

export function definitionName(version: number): string {
  return `methodology/version-${version}.json`;
}

/** Where a complaint's documents stand in the archive, under names that any file system takes. */
export function documentNames({ id, documents }: Complaint): string[] {
  const safe = (name: string): string =>
    name
      .replace(/[^\w.-]+/g, '_')
      .replace(/\.+$/, '_')
      .slice(-80);
  return documents.map(({ name }, at) => `complaints/${safe(id)}/${at + 1}-${safe(name)}`);
}
