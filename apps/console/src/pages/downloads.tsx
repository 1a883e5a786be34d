import type { ReactNode } from 'react';
import { command, download } from '../api/client';
import { READERS, useHas, useIndexIds, useKnownAt, useList, useMay, useRead } from '../api/hooks';
import { type Action, Field, Filters, Form, useFilters } from '../parts/form';
import { time } from '../parts/format';
import { Loaded, Page, Section } from '../parts/layout';
import { EventLink } from '../parts/links';
import { Table } from '../parts/table';

function Download({ save }: { save: () => Promise<void> }): ReactNode {
  return <Form actions={{ Download: () => save().then(() => null) }} />;
}

export function Extracts(): ReactNode {
  const [isExtractor, keys] = [useHas('auditor', 'oversight'), useList('/v1/keys')];
  return (
    <Page
      title="Extracts"
      lead="An extract holds an index's Article 8 records for a period. Open report.html in it first."
    >
      {isExtractor && <NewExtract />}
      <Section title="Issued">
        <Loaded query={useList('/v1/extracts')}>
          {(rows) => (
            <Table
              label="Issued extracts"
              rows={rows.toReversed()}
              empty="No extract has been issued."
              columns={[
                ['Extract', (row) => row.id],
                ['Period', (row) => `${row.from} to ${row.to}`],
                ['Regulator', (row) => row.regulator],
                ['Issued', (row) => `${time(row.time)}, by ${row.issuedBy}`, 'prose'],
                ['Downloads', (row) => row.downloads, 'figure'],
                ['File', ({ id }) => <Download save={() => download('/v1/extracts/{id}', { id }, `${id}.zip`)} />],
              ]}
            />
          )}
        </Loaded>
      </Section>
      <Section title="To check one offline">
        <pre tabIndex={0}>plumbline verify FILE.zip --key {keys.data?.at(-1)?.key ?? 'KEY'}</pre>
      </Section>
    </Page>
  );
}

function NewExtract(): ReactNode {
  const [knownAt, indexes] = [useKnownAt(), useIndexIds()];
  const regulators =
    useList('/v1/users').data?.filter(({ roles, isRevoked }) => roles.includes('regulator') && !isRevoked) ?? [];
  const save: Action = async ({ text }) => {
    const [index, from, to] = [text('index'), text('from'), text('to')];
    await download('/v1/indexes/{index}/extract', { index, from, to, knownAt }, `${index}-${from}-${to}.zip`);
    return 'The extract is saved.';
  };
  const issue: Action = async ({ text, progress }) => {
    const { id, regulator } = await command(
      '/v1/indexes/{index}/extracts',
      { index: text('index') },
      { from: text('from'), to: text('to'), regulator: text('regulator') },
      progress,
    );
    return `Issued ${id} to ${regulator}.`;
  };
  const canIssue = knownAt === undefined && regulators.length > 0;
  return (
    <Section title="Make an extract">
      <Form actions={{ 'Save a copy': save, ...(canIssue && { 'Issue to the regulator': issue }) }}>
        <Field name="index" label="Index" options={indexes} />
        <Field name="from" label="From" type="date" />
        <Field name="to" label="To" type="date" />
        {canIssue && <Field name="regulator" label="Regulator" options={regulators.map(({ name }) => name)} />}
      </Form>
    </Section>
  );
}

export function Files(): ReactNode {
  const [latest = [], filters, isReader] = [useList('/v1/latest-levels').data, useFilters(), useHas(...READERS)];
  const index = filters.index ?? latest[0]?.index;
  const date = filters.date ?? latest.find((row) => row.index === index)?.date;
  return (
    <Page title="Subscriber files">
      {index === undefined || date === undefined ? (
        <p className="empty">No index that you may see has published a day.</p>
      ) : (
        <>
          <Filters>
            <Field name="index" label="Index" options={[...new Set(latest.map((row) => row.index))]} value={index} />
            <Field name="date" label="Day" type="date" value={date} />
          </Filters>
          <DayFiles index={index} date={date} />
        </>
      )}
      {isReader && <Deliveries />}
    </Page>
  );
}

function DayFiles({ index, date }: { index: string; date: string }): ReactNode {
  const knownAt = useKnownAt();
  return (
    <Loaded query={useRead('/v1/indexes/{index}/files/{date}', { index, date })}>
      {({ files, version }) => (
        <Table
          label="Files"
          rows={files}
          columns={[
            ['Name', (row) => row.name, 'prose'],
            ['Version', () => version, 'figure'],
            ['Lines', (row) => row.text.split('\n').length - 1, 'figure'],
            [
              'File',
              ({ name }) => (
                <Download
                  save={() => download('/v1/indexes/{index}/files/{date}/{name}', { index, date, name, knownAt }, name)}
                />
              ),
            ],
          ]}
        />
      )}
    </Loaded>
  );
}

function Deliveries(): ReactNode {
  const mayDeliver = useMay('operator');
  const deliver: Action = async ({ progress }) => {
    const { destinations } = await command('/v1/deliveries', {}, undefined, progress);
    const failed = destinations.flatMap(({ destination, failure }) => (failure ? [`${destination}: ${failure}`] : []));
    if (failed.length > 0) throw new Error(failed.join('; '));
    return destinations.length > 0 ? 'Every destination is up to date.' : 'No destination is set up.';
  };
  return (
    <Section title="Deliveries">
      <Loaded query={useList('/v1/events', { stream: 'deliveries' })}>
        {(rows) => (
          <Table
            label="Deliveries"
            rows={rows.toReversed()}
            pageSize={15}
            empty="Nothing has been delivered."
            columns={[
              ['Time', (row) => time(row.time)],
              ['What happened', (row) => row.sentence, 'prose'],
              ['Event', (row) => <EventLink position={row.position} />, 'figure'],
            ]}
          />
        )}
      </Loaded>
      {mayDeliver && <Form actions={{ 'Deliver now': deliver }} />}
    </Section>
  );
}
