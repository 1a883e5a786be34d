import { type ReactNode, useContext } from 'react';
import { command, type Schema } from '../api/client';
import { Me, useIndexIds, useList, useMay } from '../api/hooks';
import { type Action, Field, Form } from '../parts/form';
import { time } from '../parts/format';
import { Badges, Facts, Loaded, Page, Section } from '../parts/layout';
import { Table } from '../parts/table';

const OUTCOMES: readonly Schema<'ClosingRequest'>['outcome'][] = ['upheld', 'partly-upheld', 'not-upheld', 'withdrawn'];

export function Complaints(): ReactNode {
  const [mayRecord, indexes] = [useMay('oversight', 'operator'), useIndexIds()];
  const record: Action = async ({ text, given }) =>
    `Recorded as ${(await command('/v1/indexes/{index}/complaints', { index: text('index') }, { from: text('from'), text: text('text'), received: given('received') })).id}.`;
  return (
    <Page
      title="Complaints"
      lead="Each is investigated by someone who was not involved. Their documents are in the index's extracts."
    >
      <Loaded query={useList('/v1/complaints')}>
        {(all) =>
          all.length === 0 ? (
            <p className="empty">There has been no complaint.</p>
          ) : (
            all.toReversed().map((each) => <Complaint key={each.id} {...each} />)
          )
        }
      </Loaded>
      {mayRecord && (
        <Section title="Record a complaint">
          <Form actions={{ Record: record }}>
            <Field name="index" label="Index" options={indexes} />
            <Field name="from" label="From" />
            <Field name="received" label="Received, if not today" type="date" optional />
            <Field name="text" label="Complaint" type="area" />
          </Form>
        </Section>
      )}
    </Page>
  );
}

function Complaint({
  id,
  from,
  received,
  text: complaint,
  investigator,
  outcome,
  findings,
  toldOn,
  documents,
}: Schema<'ComplaintRow'>): ReactNode {
  const [mayFile, isOversight, me] = [useMay('oversight', 'operator'), useMay('oversight'), useContext(Me)];
  const overseers =
    useList('/v1/users').data?.filter(({ roles, isRevoked }) => roles.includes('oversight') && !isRevoked) ?? [];
  const file: Action = async ({ data }) => {
    const document = data.get('document') as File;
    await command('/v1/complaints/{id}/documents', { id, name: document.name }, document);
    return 'The document is filed.';
  };
  const assign: Action = ({ text }) =>
    command('/v1/complaints/{id}/investigator', { id }, { investigator: text('investigator') }).then(() => null);
  const close: Action = ({ text }) =>
    command(
      '/v1/complaints/{id}/outcome',
      { id },
      { outcome: text('outcome') as (typeof OUTCOMES)[number], findings: text('findings'), toldOn: text('toldOn') },
    ).then(() => null);
  return (
    <Section title={id}>
      <Facts
        facts={{
          State: <Badges of={[outcome ?? 'open']} />,
          From: from,
          Received: received,
          Investigator: investigator,
          'Outcome told on': toldOn,
          Documents: documents.join(', '),
        }}
      />
      <p className="text">{complaint}</p>
      {findings && (
        <p className="text">
          <strong>Findings:</strong> {findings}
        </p>
      )}
      {mayFile && (
        <Form actions={{ 'File it': file }}>
          <Field name="document" label="A document" type="file" />
        </Form>
      )}
      {isOversight && !outcome && (
        <Form actions={{ Assign: assign }}>
          <Field name="investigator" label="Investigator" options={overseers.map(({ name }) => name)} />
        </Form>
      )}
      {isOversight && !outcome && investigator === me.name && (
        <Form actions={{ 'Close it': close }}>
          <Field name="outcome" label="Outcome" options={OUTCOMES} />
          <Field name="toldOn" label="Complainant told on" type="date" />
          <Field name="findings" label="Findings" type="area" />
        </Form>
      )}
    </Section>
  );
}

export function Communications(): ReactNode {
  const [mayRecord, indexes] = [useMay('oversight', 'operator', 'committee'), useIndexIds()];
  const record: Action = async ({ text }) => {
    await command(
      '/v1/indexes/{index}/communications',
      { index: text('index') },
      { party: text('party'), channel: text('channel'), text: text('text') },
    );
    return 'It is recorded.';
  };
  return (
    <Page title="Communications" lead="What was said to and by contributors and submitters.">
      <Loaded query={useList('/v1/communications')}>
        {(rows) => (
          <Table
            label="Communications"
            rows={rows.toReversed()}
            empty="None is recorded."
            columns={[
              ['Time', (row) => time(row.at)],
              ['Index', (row) => row.index],
              ['Party', (row) => row.party],
              ['Channel', (row) => row.channel],
              ['Text', (row) => row.text, 'prose'],
              ['Recorded by', (row) => row.actor],
            ]}
          />
        )}
      </Loaded>
      {mayRecord && (
        <Section title="Record a communication">
          <Form actions={{ Record: record }}>
            <Field name="index" label="Index" options={indexes} />
            <Field name="party" label="Party" />
            <Field name="channel" label="Channel" />
            <Field name="text" label="What was said" type="area" />
          </Form>
        </Section>
      )}
    </Page>
  );
}
