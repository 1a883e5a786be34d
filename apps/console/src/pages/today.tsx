import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { READERS, useHas, useList } from '../api/hooks';
import { signed } from '../parts/format';
import { Badges, Loaded, Page, Section } from '../parts/layout';
import { Link, pathOf, ProposalLink } from '../parts/links';
import { Table } from '../parts/table';

export function Today(): ReactNode {
  const isReader = useHas(...READERS);
  const [levels, indexes] = [useList('/v1/latest-levels'), useList('/v1/indexes', {}, isReader)];
  return (
    <Page title="Today">
      {isReader && (
        <Section title="Indexes">
          <Loaded query={indexes}>
            {(rows) => (
              <Table
                label="Indexes"
                rows={rows}
                empty="No index is defined. Load a book with the command line."
                columns={[
                  ['Index', (row) => <Link to={pathOf('indexes', row.id)}>{row.id}</Link>],
                  ['Published to', (row) => row.lastDate],
                  [
                    'State',
                    (row) => (
                      <Badges
                        of={[
                          row.state,
                          row.overdue.length > 0 && 'overdue',
                          row.revision < row.newestRevision && `old revision (${row.revision})`,
                        ]}
                      />
                    ),
                  ],
                  ['Waits for', (row) => <Waits index={row} />, 'prose'],
                ]}
              />
            )}
          </Loaded>
        </Section>
      )}
      <Section title="Last levels">
        <Loaded query={levels}>
          {(rows) => (
            <Table
              label="Last levels"
              rows={rows}
              empty="No level that you may see has been published."
              columns={[
                ['Ticker', (row) => <Link to={pathOf('indexes', row.ticker)}>{row.ticker}</Link>],
                ['Name', (row) => row.name, 'prose'],
                ['Date', (row) => row.date],
                ['Level', (row) => row.level, 'figure'],
                [
                  'Day',
                  ({ level, previous }) =>
                    Number(previous) > 0 ? `${signed((Number(level) / Number(previous) - 1) * 100)}%` : '',
                  'figure',
                ],
                ['Status', (row) => <Badges of={[row.status, ...row.flags]} />],
              ]}
            />
          )}
        </Loaded>
      </Section>
    </Page>
  );
}

function Waits({ index }: { index: Schema<'Index'> }): ReactNode {
  return (
    <>
      {index.waitsFor}
      {index.openProposals.map((id) => (
        <div key={id}>
          the committee's vote on <ProposalLink id={id} />
        </div>
      ))}
      {index.due.map((text) => (
        <div key={text}>{text}</div>
      ))}
      {index.overdue.map((text) => (
        <div key={text}>{text} (overdue)</div>
      ))}
    </>
  );
}
