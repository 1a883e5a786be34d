import { fieldsOfKind, KIND_FIELDS, PROPOSABLE_KINDS, type ProposalField } from '@plumbline/engine/proposal-fields';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { command, type Schema } from '../api/client';
import { useList } from '../api/hooks';
import { VersionChanges } from '../parts/changes';
import { Field, Form, type Submission, useFilters } from '../parts/form';
import { words } from '../parts/format';
import { Impact } from '../parts/impact';
import { Loaded, Page, Section } from '../parts/layout';
import { pathOf } from '../parts/links';

type Request = Schema<'ProposalRequest'>;

export function Propose(): ReactNode {
  const [id, setId] = useState(useFilters().index);
  const [kind, setKind] = useState<Request['kind']>('estimate');
  const navigate = useNavigate();
  return (
    <Page
      title="Propose a decision"
      lead="Nothing changes until the committee approves it. You cannot vote on your own proposal."
    >
      <Loaded query={useList('/v1/indexes')}>
        {(indexes) => {
          const index = indexes.find((each) => each.id === id) ?? indexes[0];
          if (!index) return <p className="empty">No index is defined.</p>;
          const path = { index: index.id };
          return (
            <Form
              preview="Preview"
              actions={{
                Preview: async (sent) => {
                  const preview = await command(
                    '/v1/indexes/{index}/previews',
                    path,
                    requestOf(kind, sent),
                    sent.progress,
                  );
                  return (
                    <Section title="Preview">
                      {preview.changes && <VersionChanges changes={preview.changes} />}
                      <Impact impact={preview} />
                    </Section>
                  );
                },
                'Send to the committee': async (sent) => {
                  const proposal = await command(
                    '/v1/indexes/{index}/proposals',
                    path,
                    requestOf(kind, sent),
                    sent.progress,
                  );
                  await navigate(pathOf('proposals', proposal.id));
                  return null;
                },
              }}
            >
              <Field
                name="index"
                label="Index"
                options={indexes.map((each) => each.id)}
                value={index.id}
                onChange={setId}
              />
              <Field
                name="kind"
                label="Kind"
                options={PROPOSABLE_KINDS}
                value={kind}
                onChange={(value) => setKind(value as Request['kind'])}
              />
              {!KIND_FIELDS[kind].isUndated && <Field name="date" label="Date" type="date" />}
              <p className="hint wide">{KIND_FIELDS[kind].help}</p>
              {fieldsOfKind(kind).map((detail) => (
                <DetailField key={`${index.id} ${detail}`} detail={detail} index={index} />
              ))}
              <Field name="reason" label="Reason" type="area" />
            </Form>
          );
        }}
      </Loaded>
    </Page>
  );
}

function DetailField({ detail, index }: { detail: ProposalField; index: Schema<'Index'> }): ReactNode {
  const fields: Readonly<Record<ProposalField, Omit<Parameters<typeof Field>[0], 'name'>>> = {
    series: { label: 'Series' },
    value: { label: 'Value' },
    ticker: { label: 'Ticker', options: index.tickers, optional: true },
    id: { label: 'Security' },
    targets: {
      label: 'Securities',
      type: 'area',
      rows: 4,
      hint: 'One on each line: its id and, for a weight, a fraction, as in UK007 0.05',
    },
    events: {
      label: 'Events',
      type: 'area',
      rows: 3,
      optional: true,
      hint: 'One on each line, as in type=split ratio=2. With none, the events are ignored.',
    },
    to: { label: 'New date', type: 'date' },
    keyDate: {
      label: 'Key date',
      options: ['reference', 'announcement', 'pro-forma', 'effective'] satisfies Request['keyDate'][],
      optional: true,
      unchosen: 'The one on that date',
    },
    until: { label: 'Deadline', hint: 'A date, or an instant with its zone' },
    definition: { label: 'Definition', type: 'area', rows: 18, value: JSON.stringify(index.definition, null, 2) },
    proposal: { label: 'Proposal', hint: 'Its id, as in the list of proposals' },
    material: { label: 'It is material, and needs a consultation', type: 'checkbox' },
  };
  return <Field name={detail} {...fields[detail]} />;
}

function requestOf(kind: Request['kind'], { text, given, data }: Submission): Request {
  const linesOf = (name: string): string[][] | undefined =>
    data.has(name)
      ? text(name)
          .split('\n')
          .map(words)
          .filter(({ length }) => length > 0)
      : undefined;
  const [date, id, definition] = [given('date'), given('id'), given('definition')];
  return {
    ...{ kind, date, id, reason: text('reason'), series: given('series'), value: given('value') },
    ...{ ticker: given('ticker'), to: given('to'), until: given('until'), material: data.has('material') || undefined },
    proposal: given('proposal'),
    keyDate: given('keyDate') as Request['keyDate'],
    targets: linesOf('targets')?.map(targetOf),
    events: linesOf('events')?.map((pairs) => ({
      date,
      id,
      ...Object.fromEntries(pairs.map((pair) => [pair.split('=')[0] ?? '', pair.split('=')[1] ?? ''])),
    })),
    definition: definition === undefined ? undefined : (JSON.parse(definition) as Request['definition']),
  };
}

function targetOf([id, weight, ...rest]: readonly string[]): { id?: string; weight?: number } {
  if (rest.length > 0 || Number.isNaN(Number(weight ?? 0)))
    throw new Error(`The line of ${id ?? ''} must hold an id and at most one fraction, such as 0.05.`);
  return { id, weight: weight === undefined ? undefined : Number(weight) };
}
