import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { useList, useRead } from '../api/hooks';
import { Chart } from '../parts/chart';
import { percent } from '../parts/format';
import { Badges, Json, Loaded, Section } from '../parts/layout';
import { EventLink, Link, pathOf, ProposalLink } from '../parts/links';
import { Table } from '../parts/table';

type Timeline = Schema<'IndexTimeline'>;

export function Marks({ marks }: Pick<Timeline, 'marks'>): ReactNode {
  return (
    <Section title="Decisions and disruptions">
      <Table
        label="Decisions and disruptions"
        rows={marks.toReversed()}
        pageSize={10}
        empty="Every level follows the rules, with no decision and no disruption."
        columns={[
          ['Date', (row) => row.date],
          ['Kind', (row) => <Badges of={[row.kind]} />],
          ['What happened', (row) => row.text, 'prose'],
          ['Proposal', (row) => <ProposalLink id={row.proposal} />],
          ['Event', (row) => <EventLink position={row.position} />, 'figure'],
        ]}
      />
    </Section>
  );
}

export function WeightHistory({ timeline: { dates, holdings } }: { timeline: Timeline }): ReactNode {
  const title = holdings.length > 1 ? 'Weights of the largest holdings' : 'Exposure';
  const lines = holdings.map(({ id, weights }) => ({
    label: id,
    values: weights.map((weight) => Number((Number(weight) * 100).toFixed(2))),
  }));
  return (
    <Section title={title}>
      {lines.length > 0 ? (
        <Chart label={`${title} over time`} dates={dates} lines={lines} unit="%" height={200} />
      ) : (
        <p className="empty">It holds nothing but cash.</p>
      )}
      <p className="hint">Sampled at the last close of each publication.</p>
    </Section>
  );
}

export function Constituents({ ticker, date }: { ticker: string; date: string }): ReactNode {
  return (
    <Section title={`Constituents at the close of ${date}`}>
      <Loaded query={useList('/v1/levels/{ticker}/{date}/weights', { ticker, date })}>
        {(rows) => (
          <Table
            label="Constituents"
            rows={rows.toSorted((a, b) => Number(b.weight) - Number(a.weight))}
            pageSize={12}
            columns={[
              [
                'Holding',
                ({ id }) =>
                  rows.length > 2 && id !== 'CASH' ? (
                    <Link to={pathOf('indexes', ticker, date)} query={{ id }}>
                      {id}
                    </Link>
                  ) : (
                    id
                  ),
              ],
              ['Weight', (row) => percent(row.weight, 4), 'figure'],
              ['Price', ({ price }) => price && Number(price).toFixed(4), 'figure'],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

export function KeyDates({ index, year }: { index: string; year: number }): ReactNode {
  const next = useList('/v1/indexes/{index}/key-dates', { index, year: year + 1 });
  return (
    <Section title={`Key dates of ${year} and ${year + 1}`}>
      <Loaded query={useList('/v1/indexes/{index}/key-dates', { index, year })}>
        {(rows) => (
          <Table
            label="Key dates"
            rows={[...rows, ...(next.data ?? [])]}
            pageSize={12}
            empty="It has no scheduled updates."
            columns={[
              ['Kind', (row) => row.kind],
              ['Reference', (row) => row.reference],
              ['Announced', (row) => row.announcement],
              ['Pro-forma', (row) => row.proForma],
              ['Effective', (row) => row.effective],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

/** The bands bind when a rebalance is decided, so they are read from that day's explanation. */
export function hasSectorBands({ versions }: Pick<Timeline, 'versions'>): boolean {
  return versions.some(({ definition }) => 'sectorBand' in (definition.parameters as object));
}

export function Sectors({ ticker, index }: { ticker: string; index: string }): ReactNode {
  const last = useList('/v1/indexes/{index}/rebalances', { index, status: 'effective' }).data?.findLast(
    ({ kind }) => kind === 'rebalance',
  );
  return last && <Bands ticker={ticker} date={last.reference} />;
}

function Bands({ ticker, date }: { ticker: string; date: string }): ReactNode {
  return (
    <Section title={`Sectors against their bands, as decided on ${date}`}>
      <Loaded query={useRead('/v1/levels/{ticker}/{date}/explanation', { ticker, date })}>
        {({ trace }) => (
          <Table
            label="Sectors"
            rows={trace.find(({ columns }) => columns?.[0] === 'sector')?.rows ?? []}
            columns={[
              ['Sector', (row) => row[0]],
              ['Benchmark', (row) => percent(row[1]), 'figure'],
              ['Lower edge', (row) => percent(row[2]), 'figure'],
              ['Weight', (row) => percent(row[4]), 'figure'],
              ['Upper edge', (row) => percent(row[3]), 'figure'],
              [
                'Within its band',
                ([name, , min, max, value]) => <meter aria-label={name} min={min} max={max} value={value} />,
              ],
              ['Held at', (row) => row[5], 'prose'],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

export function Versions({ versions }: Pick<Timeline, 'versions'>): ReactNode {
  return (
    <Section title="Versions of the methodology">
      {versions.map(({ version, from, definition }) => (
        <details key={version}>
          <summary>
            Version {version}, from {from}
          </summary>
          <Json value={definition} />
        </details>
      ))}
    </Section>
  );
}
