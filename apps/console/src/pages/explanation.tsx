import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import type { Schema } from '../api/client';
import { useRead } from '../api/hooks';
import { Corrections } from '../parts/corrections';
import { useFilters } from '../parts/form';
import { percent, time } from '../parts/format';
import { Badges, Facts, Loaded, Page, Section } from '../parts/layout';
import { EventLink, Link, pathOf } from '../parts/links';
import { type Column, Table } from '../parts/table';

type Entry = Schema<'TraceEntry'>;

export function ExplanationPage(): ReactNode {
  const { ticker = '', date = '' } = useParams();
  const query = useRead('/v1/levels/{ticker}/{date}/explanation', { ticker, date, id: useFilters().id });
  return (
    <Page title={`${ticker} on ${date}`}>
      <Loaded query={query}>{(explanation) => <Explanation {...explanation} />}</Loaded>
    </Page>
  );
}

function Explanation({ trace, sources, publication, security, flags, ...level }: Schema<'Explanation'>): ReactNode {
  return (
    <>
      <p className="lead">
        <strong className="level">{level.level}</strong> <Badges of={[level.status]} />{' '}
        <Link to={pathOf('indexes', level.ticker)}>{level.name}</Link>
      </p>
      <Facts
        facts={{
          Methodology: `${level.methodology}, version ${level.definitionVersion}`,
          Published: `${time(publication.time)}, by ${publication.actor}`,
          Event: <EventLink position={publication.position} />,
          'Facts as known at': level.inputsAt,
        }}
      />
      <Corrections of={level.unappliedCorrections} />
      {flags.map(({ name, note }) => (
        <p key={note} className="notice warn">
          <strong>{name}:</strong> {note}
        </p>
      ))}
      {trace
        .filter(({ kind }) => kind === 'fact' || kind === 'note')
        .map(({ label, position }, at) => (
          <p key={at}>
            {label} <EventLink position={position} />
          </p>
        ))}
      {security ? <Security {...security} /> : <Formulas trace={trace} sources={sources} />}
    </>
  );
}

function Formulas({ trace, sources }: Pick<Schema<'Explanation'>, 'trace' | 'sources'>): ReactNode {
  // A formula that is used twice declares its operands twice.
  const entries = (...kinds: Entry['kind'][]): Entry[] => [
    ...new Map(
      trace.filter(({ kind }) => kinds.includes(kind)).map((entry) => [JSON.stringify(entry), entry]),
    ).values(),
  ];
  const sourceOf = (row: Entry): Schema<'InputSource'> | undefined =>
    sources.find(({ position }) => position === row.position);
  return (
    <>
      <Section title="Inputs">
        <Table
          label="Inputs"
          rows={entries('input')}
          empty="Its inputs are in the tables below."
          columns={[
            ['Symbol', (row) => row.symbol],
            ['Value', (row) => row.value, 'figure'],
            ['Series', (row) => row.series],
            ['Date', (row) => row.date],
            ['Meaning', (row) => row.label, 'prose'],
            ['Source', (row) => [sourceOf(row)?.source, sourceOf(row)?.actor].filter(Boolean).join(', by '), 'prose'],
            ['Event', (row) => <EventLink position={row.position} />, 'figure'],
          ]}
        />
      </Section>
      <Section title="Parameters, and values from the day before">
        <Table
          label="Parameters"
          rows={entries('previous', 'parameter')}
          columns={[
            ['Symbol', (row) => row.symbol],
            ['Value', (row) => row.value, 'figure'],
            ['Meaning', (row) => row.label, 'prose'],
          ]}
        />
      </Section>
      <Section title="Calculation">
        {trace.map((entry, at) =>
          entry.kind === 'step' ? (
            <Step key={at} {...entry} />
          ) : (
            entry.kind === 'table' && <Working key={at} {...entry} />
          ),
        )}
      </Section>
      <Section title="Limits">
        <Table
          label="Limits"
          rows={entries('limit')}
          empty="No limit applies on this day."
          columns={[
            ['Limit', (row) => row.label],
            ['Value', (row) => row.value, 'figure'],
            ['State', (row) => <Badges of={[row.bound ? 'bound' : 'not reached']} />, 'prose'],
          ]}
        />
      </Section>
    </>
  );
}

function Step({ label, symbol, formula, working, value }: Entry): ReactNode {
  return (
    <div className="step">
      <span>{label}</span>
      <code>
        {symbol} = {[...new Set([formula, working])].filter((side) => side !== value).map((side) => `${side ?? ''} = `)}
        <strong>{value}</strong>
      </code>
    </div>
  );
}

function Working({ label, columns = [], rows = [] }: Entry): ReactNode {
  const columnOf = (name: string, at: number): Column<string[]> => [
    name,
    (row) => (name === 'position' ? <EventLink position={row[at]} /> : row[at]),
    rows.every((row) => !Number.isNaN(Number(row[at]))) ? 'figure' : undefined,
  ];
  return (
    <details>
      <summary>
        {label} ({rows.length})
      </summary>
      <Table label={label} rows={rows} columns={columns.map(columnOf)} />
    </details>
  );
}

function Security({ id, weight, reasons, reviews }: Schema<'Security'>): ReactNode {
  return (
    <Section
      title={weight === undefined ? `${id} is out of the index` : `${id} is in the index, at ${percent(weight, 4)}`}
    >
      {reasons.map((reason) => (
        <p key={reason}>{reason}</p>
      ))}
      {reviews.map(({ date, rules }) => (
        <div key={date}>
          <h3>Review of {date}</h3>
          <Table
            label={`Review of ${date}`}
            rows={rules}
            empty="It was not known then."
            columns={[
              ['Rule', (row) => row.label],
              ['Result', ({ passed }) => <Badges of={[passed !== undefined && (passed ? 'met' : 'not met')]} />],
              ['Finding', (row) => row.detail, 'prose'],
              ['Event', (row) => <EventLink position={row.position} />, 'figure'],
            ]}
          />
        </div>
      ))}
    </Section>
  );
}
