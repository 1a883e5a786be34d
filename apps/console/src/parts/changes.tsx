import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { EventLink, ProposalLink } from './links';
import { Table } from './table';

/** How a new version of a definition differs from the one before it. */
export function VersionChanges({ changes }: { changes: readonly Schema<'VersionChange'>[] }): ReactNode {
  return (
    <Table
      label="Changes to the definition"
      rows={changes}
      pageSize={Math.max(changes.length, 1)}
      empty="No key differs."
      columns={[
        ['Key', (row) => row.key],
        ['Before', (row) => row.before ?? 'none', 'prose'],
        ['After', (row) => row.after ?? 'none', 'prose'],
        ['Added', (row) => row.added?.join(', '), 'prose'],
        ['Removed', (row) => row.removed?.join(', '), 'prose'],
        ['Undoes', (row) => <ProposalLink id={row.undoes} />],
      ]}
    />
  );
}

/** What a restatement takes in. */
export function InputChanges({ inputs: { count, items } }: { inputs: Schema<'InputChanges'> }): ReactNode {
  return (
    <>
      <Table
        label="Changed inputs"
        rows={items}
        pageSize={12}
        empty="No input of a published day differs."
        columns={[
          ['Kind', (row) => row.kind],
          ['Name', (row) => row.name],
          ['Date', (row) => row.date],
          ['Before', (row) => row.before ?? 'none', 'prose'],
          ['After', (row) => row.after ?? 'none', 'prose'],
          ['Old source', (row) => row.beforeSource, 'prose'],
          ['New source', (row) => row.source, 'prose'],
          ['Event', (row) => <EventLink position={row.position} />],
        ]}
      />
      {count > items.length && (
        <p className="hint">
          These are the first {items.length} of {count}.
        </p>
      )}
    </>
  );
}
