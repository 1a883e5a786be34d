import type { ReactNode } from 'react';
import { useNavigate, useParams } from 'react-router';
import type { Schema } from '../api/client';
import { READERS, useHas, useList, useMay, useRead } from '../api/hooks';
import { Chart } from '../parts/chart';
import { Field, Filters, useFilters } from '../parts/form';
import { Badges, Loaded, Page, Section } from '../parts/layout';
import { DayLink, Link, pathOf, useAddress } from '../parts/links';
import { Table } from '../parts/table';
import { Constituents, hasSectorBands, KeyDates, Marks, Sectors, Versions, WeightHistory } from './index-sections';

/** The address names a ticker, or an index, which stands for its first ticker. */
export function IndexPage(): ReactNode {
  const { name = '' } = useParams();
  return (
    <Loaded query={useList('/v1/latest-levels')}>
      {(all) => {
        const latest = all.find(({ ticker }) => ticker === name) ?? all.find(({ index }) => index === name);
        if (!latest)
          return (
            <Page title={name}>
              <p className="empty">It has no published level that you may see.</p>
            </Page>
          );
        return (
          <Ticker
            latest={latest}
            siblings={all.filter(({ index }) => index === latest.index).map(({ ticker }) => ticker)}
          />
        );
      }}
    </Loaded>
  );
}

function Ticker({ latest, siblings }: { latest: Schema<'LatestLevelRow'>; siblings: readonly string[] }): ReactNode {
  const { index, ticker, date } = latest;
  const [isReader, mayPropose] = [useHas(...READERS), useMay('operator', 'committee')];
  return (
    <Page
      title={`${ticker}: ${latest.name}`}
      lead={
        <>
          <strong className="level">{latest.level}</strong> on {date} <Badges of={[latest.status, ...latest.flags]} />
        </>
      }
    >
      <p className="links">
        {siblings
          .filter((each) => each !== ticker)
          .map((each) => (
            <Link key={each} to={pathOf('indexes', each)}>
              {each}
            </Link>
          ))}
        <Link to={pathOf('statements', index)}>Benchmark statement</Link>
        <Link to="/files" query={{ index, date }}>
          Files
        </Link>
        {isReader && (
          <Link to="/trail" query={{ index }}>
            Audit trail
          </Link>
        )}
        {mayPropose && (
          <Link to="/propose" query={{ index }}>
            Propose a decision
          </Link>
        )}
      </p>
      {isReader ? <Record latest={latest} /> : <Levels ticker={ticker} />}
    </Page>
  );
}

function Record({ latest: { index, ticker, date } }: { latest: Schema<'LatestLevelRow'> }): ReactNode {
  return (
    <Loaded query={useRead('/v1/indexes/{index}/timeline', { index: ticker })}>
      {(timeline) => (
        <>
          <Levels ticker={ticker} marks={timeline.marks} />
          <Marks marks={timeline.marks} />
          <WeightHistory timeline={timeline} />
          <div className="pair">
            <Constituents ticker={ticker} date={date} />
            <KeyDates index={index} year={Number(date.slice(0, 4))} />
          </div>
          {hasSectorBands(timeline) && <Sectors ticker={ticker} index={index} />}
          <Versions versions={timeline.versions} />
        </>
      )}
    </Loaded>
  );
}

/** With `marks`, the reader may also ask why a level is what it is. */
function Levels({ ticker, marks }: { ticker: string; marks?: readonly Schema<'TimelineMark'>[] }): ReactNode {
  const { from, to } = useFilters();
  const [current, original] = [
    useList('/v1/levels', { ticker, from, to }),
    useList('/v1/levels', { ticker, from, to, as: 'first-published' }),
  ];
  const [navigate, address] = [useNavigate(), useAddress()];
  const first = new Map(original.data?.map(({ date, level }) => [date, level]));
  const formerOf = ({ date, level }: Schema<'Level'>): string | undefined =>
    first.get(date) === level ? undefined : first.get(date);
  return (
    <Section title="Levels">
      <Filters>
        <Field name="from" label="From" type="date" value={from} optional />
        <Field name="to" label="To" type="date" value={to} optional />
      </Filters>
      {/* Both, as a chart that is drawn again under the pointer loses the click. */}
      <Loaded query={original.data ? current : original}>
        {(rows) => {
          const restated = rows.filter(formerOf).length;
          const former = {
            label: 'First published',
            values: rows.map(({ date, level }) => Number(first.get(date) ?? level)),
            isFormer: true,
          };
          return (
            <>
              <Chart
                label={`${ticker}: ${rows.length} levels, of which ${restated} restated`}
                dates={rows.map(({ date }) => date)}
                lines={[
                  ...(restated > 0 ? [former] : []),
                  { label: 'Current', values: rows.map(({ level }) => Number(level)) },
                ]}
                marks={marks}
                onPick={marks && ((date) => void navigate(address(pathOf('indexes', ticker, date))))}
              />
              <p className="hint">
                Drag to zoom.
                {marks &&
                  ' Click a day for its explanation. L launch, R restatement, O override, D disruption, M methodology.'}
              </p>
              <Table
                label="Levels"
                rows={rows.toReversed()}
                pageSize={8}
                empty="There is no level in this period."
                columns={[
                  ['Date', ({ date }) => (marks ? <DayLink ticker={ticker} date={date} /> : date)],
                  ['Level', (row) => row.level, 'figure'],
                  ['First published, if restated', formerOf, 'figure'],
                  ['Status', (row) => <Badges of={[row.status, ...row.flags]} />, 'prose'],
                ]}
              />
            </>
          );
        }}
      </Loaded>
    </Section>
  );
}

export function StatementPage(): ReactNode {
  const { index = '' } = useParams();
  return (
    <Page title={`Benchmark statement of ${index}`}>
      <Loaded query={useRead('/v1/indexes/{index}/statement', { index })}>
        {({ sections, parameters, version }) => (
          <>
            {sections.map(({ heading, text }) => (
              <Section key={heading} title={heading}>
                <p>{text}</p>
              </Section>
            ))}
            <Section title={`Parameters of version ${version}`}>
              <Table
                label="Parameters"
                rows={parameters}
                columns={[
                  ['Name', (row) => row.name],
                  ['Value', (row) => row.value, 'prose'],
                ]}
              />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
