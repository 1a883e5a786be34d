import type { ReactNode } from 'react';
import { command, type Schema } from '../api/client';
import { useList, useMay } from '../api/hooks';
import { type Action, Field, Form } from '../parts/form';
import { time } from '../parts/format';
import { Badges, Facts, Loaded, Page, Section } from '../parts/layout';
import { Table } from '../parts/table';

export function Announcements(): ReactNode {
  return (
    <Page title="Announcements">
      <Loaded query={useList('/v1/announcements')}>
        {(rows) => (
          <Table
            label="Announcements"
            rows={rows.toReversed()}
            empty="Nothing has been announced."
            columns={[
              [
                'Announcement',
                ({ id, time: at, supersededBy }) => (
                  <>
                    {id}
                    <small>{time(at)}</small>
                    <Badges of={[supersededBy && `superseded by ${supersededBy}`]} />
                  </>
                ),
              ],
              ['Text', (row) => row.text, 'prose'],
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}

export function Consultations(): ReactNode {
  return (
    <Page title="Consultations" lead="A material change of methodology is open to comment before the committee votes.">
      <Loaded query={useList('/v1/consultations')}>
        {(all) =>
          all.length === 0 ? (
            <p className="empty">There has been no consultation.</p>
          ) : (
            all.toReversed().map((each) => <Consultation key={each.id} {...each} />)
          )
        }
      </Loaded>
    </Page>
  );
}

function Consultation({
  id,
  index,
  status,
  closes,
  date,
  reason,
  changes,
  comments,
  confidentialComments,
}: Schema<'PublicConsultation'>): ReactNode {
  const [mayComment, mayReply] = [
    useMay('operator', 'committee', 'oversight', 'subscriber'),
    useMay('operator', 'committee'),
  ];
  const comment: Action = async ({ text, data }) => {
    const answer = await command(
      '/v1/consultations/{id}/comments',
      { id },
      { text: text('text'), confidential: data.has('confidential') },
    );
    return `Recorded as comment ${answer.comment}.`;
  };
  const reply: Action = async ({ text }) => {
    await command('/v1/consultations/{id}/replies', { id }, { comment: Number(text('comment')), text: text('text') });
    return 'The reply is recorded.';
  };
  const numbers = Array.from({ length: comments.length + confidentialComments }, (_, at) => String(at + 1));
  return (
    <Section title={`${id}: a change of ${index}`}>
      <Facts
        facts={{
          Status: <Badges of={[status]} />,
          Closes: time(closes),
          'Takes over from': date,
          Changes: changes.join('; '),
          'Confidential comments': confidentialComments,
        }}
      />
      <p className="text">{reason}</p>
      <Table
        label={`Comments on ${id}`}
        rows={comments}
        empty="There is no public comment."
        columns={[
          ['Number', (row) => row.number, 'figure'],
          ['From', (row) => row.from],
          ['Comment', (row) => row.text, 'prose'],
          ['Reply', (row) => row.reply, 'prose'],
        ]}
      />
      {status === 'open' && mayComment && (
        <Form actions={{ Comment: comment }}>
          <Field name="text" label="Your comment" type="area" />
          <Field name="confidential" label="Keep it confidential" type="checkbox" />
        </Form>
      )}
      {status === 'open' && mayReply && numbers.length > 0 && (
        <Form actions={{ Reply: reply }}>
          <Field name="comment" label="Reply to comment" options={numbers} />
          <Field name="text" label="Reply" type="area" />
        </Form>
      )}
    </Section>
  );
}
