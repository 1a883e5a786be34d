import { type ReactNode, useState } from 'react';
import { command, type Schema } from '../api/client';
import { useIndexIds, useList } from '../api/hooks';
import { type Action, Field, Form } from '../parts/form';
import { Badges, Loaded, Page, Section } from '../parts/layout';
import { EventLink } from '../parts/links';
import { Table } from '../parts/table';

const IMPORT_OPTIONS = [
  ...['source', 'reason', 'mapping', 'series', 'column', 'map', 'where', 'ignore', 'kind'],
  ...['sheet', 'dateOrder', 'decimal', 'fractions', 'zone'],
];
const IMPORT_FLAGS = ['allColumns', 'ticks', 'distinctNames'];

export function Operate(): ReactNode {
  const indexes = useIndexIds();
  const [seen, setSeen] = useState<Seen>();
  return (
    <Page title="Import and publish">
      <Section title="1. Import data">
        <Form
          preview="Read the files"
          actions={{ 'Read the files': importing(true), 'Confirm the import': importing(false) }}
        >
          <Field name="file" label="Data files" type="files" />
          <Field name="source" label="Source, if not the file's name" optional />
          <details className="wide">
            <summary>For a vendor's file, or one that is ambiguous</summary>
            <div className="buttons">
              <Field name="mapping" label="Saved mapping" optional />
              <Field name="series" label="Series" optional />
              <Field name="column" label="Column" optional />
              <Field name="map" label="Map, as in id=Ticker,size:=large" optional />
              <Field name="where" label="Only rows where, as in Class=Equity" optional />
              <Field name="ignore" label="Heading to ignore" optional />
              <Field name="kind" label="Layout to make, such as bonds" optional />
              <Field name="sheet" label="Sheet" optional />
              <Field name="dateOrder" label="Date order: dmy, mdy or ymd" optional />
              <Field name="decimal" label="Decimal mark: point or comma" optional />
              <Field name="fractions" label="Fractions: 32nds, 256ths or none" optional />
              <Field name="zone" label="Time zone of the market" optional />
              <Field name="allColumns" label="Take all the values" type="checkbox" />
              <Field name="ticks" label="The rows are ticks" type="checkbox" />
              <Field name="distinctNames" label="Similar names are distinct" type="checkbox" />
            </div>
          </details>
          <Field name="reason" label="Reason, needed for a correction" type="area" optional />
        </Form>
      </Section>
      <Section title="2. Publish">
        <Form
          actions={{
            'Dry run': publishing(true, seen, setSeen),
            'Sign off and publish': publishing(false, seen, setSeen),
          }}
        >
          <Field name="index" label="Index" options={indexes} optional />
          <Field name="to" label="Up to, if not every day that is due" type="date" optional />
        </Form>
      </Section>
      <Section title="Confirm a day that waits">
        <Form actions={{ 'Confirm the day': confirm }}>
          <Field name="index" label="Index that waits" options={indexes} />
          <Field name="date" label="Day" type="date" />
          <Field name="series" label="One series alone" optional />
          <Field name="value" label="Its figure" optional />
          <Field name="reason" label="Why the move, or going on without the input, is right" type="area" />
        </Form>
      </Section>
      <Section title="Market disruptions">
        <Loaded query={useList('/v1/disruptions')}>
          {(rows) => (
            <Table
              label="Disruptions"
              rows={rows.toReversed()}
              pageSize={10}
              columns={[
                ['From', (row) => row.date],
                ['Until', (row) => row.until],
                ['Series', (row) => row.series],
                ['Kind', (row) => row.kind],
                ['Reason', (row) => row.reason, 'prose'],
                ['Event', (row) => <EventLink position={row.position} />, 'figure'],
              ]}
            />
          )}
        </Loaded>
      </Section>
    </Page>
  );
}

const importing =
  (dryRun: boolean): Action =>
  async ({ data, given, progress }) => {
    const body = new FormData();
    for (const file of data.getAll('file')) body.append('file', file);
    const { files } = await command(
      '/v1/imports',
      {
        dryRun,
        ...Object.fromEntries(IMPORT_OPTIONS.map((name) => [name, given(name)])),
        ...Object.fromEntries(IMPORT_FLAGS.map((name) => [name, data.has(name) || undefined])),
      },
      body,
      progress,
    );
    return <Reading files={files} isStored={!dryRun} />;
  };

function Understood({ file: { file, columns = [], rows = [] } }: { file: Schema<'ImportedFile'> }): ReactNode {
  const asText = (fields: Readonly<Record<string, string>>): string =>
    Object.entries(fields)
      .map(([field, text]) => `${field} ${text}`)
      .join(', ');
  return (
    <details className="wide">
      <summary>How {file} is understood</summary>
      <Table
        label={`Roles in ${file}`}
        rows={columns}
        pageSize={30}
        columns={[
          ['Number', (row) => row.number, 'figure'],
          ['Heading', (row) => row.heading, 'prose'],
          ['Role', (row) => row.role],
          ['Note', (row) => row.note, 'prose'],
        ]}
      />
      <Table
        label={`First and last rows of ${file}`}
        rows={rows}
        columns={[
          ['Line', (row) => row.line, 'figure'],
          ['As it would be recorded', (row) => asText(row.fields), 'prose'],
        ]}
      />
    </details>
  );
}

function Reading({ files, isStored }: { files: readonly Schema<'ImportedFile'>[]; isStored: boolean }): ReactNode {
  const corrections = files.flatMap((file) => file.corrections ?? []);
  return (
    <>
      <p role="status" className={`notice ${isStored ? 'good' : 'warn'}`}>
        {isStored
          ? 'The import is recorded. If it would change a published level, a restatement is now before the committee.'
          : 'Nothing is stored yet. This is how the files were read.'}
      </p>
      <Table
        label="Files"
        rows={files}
        columns={[
          ['File', (row) => row.file, 'prose'],
          ['Read as', (row) => `${row.kind}: ${row.reading ?? ''}`, 'prose'],
          ['From', (row) => row.from],
          ['To', (row) => row.to],
          ['New', (row) => row.added, 'figure'],
          ['Corrections', (row) => row.corrected, 'figure'],
          ['Unchanged', (row) => row.unchanged, 'figure'],
          ['Without a value', (row) => row.skipped, 'figure'],
          ['Event', (row) => <EventLink position={row.position} />, 'figure'],
        ]}
      />
      {!isStored && files.map((file, at) => <Understood key={at} file={file} />)}
      {corrections.length > 0 && (
        <Table
          label="Corrections"
          rows={corrections}
          pageSize={10}
          columns={[['What it would correct, up to 100 for each file', (text) => text, 'prose']]}
        />
      )}
    </>
  );
}

/** The last dry run: what it was asked for, and its position. */
interface Seen {
  readonly asked: string;
  readonly position?: number;
}

/** A sign-off that follows a dry run of the same days is bound to the levels that it showed. */
const publishing =
  (dryRun: boolean, last: Seen | undefined, setSeen: (seen?: Seen) => void): Action =>
  async ({ given, progress }) => {
    const index = given('index');
    const asked = JSON.stringify([index, given('to')]);
    const seen = !dryRun && last?.asked === asked ? last.position : undefined;
    const { indexes, position, levels } = await command(
      '/v1/publications',
      {},
      { dryRun, seen, to: given('to'), indexes: index === undefined ? undefined : [index] },
      progress,
    );
    setSeen(dryRun ? { asked, position } : undefined);
    return (
      <>
        <Table
          label="Publication"
          rows={indexes}
          empty="No index is defined."
          columns={[
            ['Index', (row) => row.index],
            ['Result', (row) => <Badges of={[row.status]} />],
            ['Days', (row) => row.days, 'figure'],
            ['From', (row) => row.from],
            ['To', (row) => row.to],
            ['Reason', (row) => row.reason, 'prose'],
          ]}
        />
        {levels && <UnsignedLevels levels={levels} />}
      </>
    );
  };

function UnsignedLevels({ levels }: { levels: readonly Schema<'UnsignedLevel'>[] }): ReactNode {
  const percent = (fraction: string): string => `${(100 * Number(fraction)).toFixed(2)}%`;
  return (
    <Table
      label="Levels to be signed"
      rows={levels.toSorted((a, b) => b.date.localeCompare(a.date))}
      pageSize={20}
      empty="No level is due."
      columns={[
        ['Date', (row) => row.date],
        ['Ticker', (row) => row.ticker],
        ['Level', (row) => row.level, 'figure'],
        ['Change', (row) => row.change && percent(row.change), 'figure'],
        ['Status', (row) => <Badges of={[row.status, ...row.flags]} />],
        [
          'Largest contributors',
          (row) => row.contributors.map(({ id, contribution }) => `${id} ${percent(contribution)}`).join(', '),
          'prose',
        ],
      ]}
    />
  );
}

const confirm: Action = async ({ text, given }) => {
  const { concerns } = await command(
    '/v1/indexes/{index}/confirmations',
    { index: text('index') },
    { date: text('date'), reason: text('reason'), series: given('series'), value: given('value') },
  );
  return `Confirmed: ${concerns.join('; ')}. The day can now be published.`;
};
