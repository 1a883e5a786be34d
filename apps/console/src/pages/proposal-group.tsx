import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { command, type Schema } from '../api/client';
import { useMay, useRead } from '../api/hooks';
import { type Action, Field, Form } from '../parts/form';
import { Impact } from '../parts/impact';
import { Badges, Loaded, Page, Section } from '../parts/layout';
import { ProposalLink } from '../parts/links';
import { Table } from '../parts/table';

export function ProposalGroupPage(): ReactNode {
  const { id = '' } = useParams();
  return (
    <Page title={`Proposals of the same cause as ${id}`}>
      <Loaded query={useRead('/v1/proposals/{id}/group', { id })}>{(group) => <Group group={group} />}</Loaded>
    </Page>
  );
}

function Group({ group: { proposals, impacts } }: { group: Schema<'ProposalGroup'> }): ReactNode {
  const isMember = useMay('committee');
  return (
    <>
      <Section title="Proposals">
        <Table
          label="Proposals of one cause"
          rows={proposals}
          columns={[
            ['Proposal', (row) => <ProposalLink id={row.id} />],
            ['Status', (row) => <Badges of={[row.status, row.isSplit && 'split', row.deadlock && 'deadlocked']} />],
            ['For', (row) => `${row.approvals} of ${row.quorum}`, 'figure'],
            ['Against', (row) => row.rejections, 'figure'],
            ['Decision', (row) => row.decision, 'prose'],
            ['Reason', (row) => row.reason, 'prose'],
          ]}
        />
      </Section>
      {impacts.map(({ index, isDependent, impact }) => (
        <Section key={index} title={`Effect on ${index}`}>
          {isDependent && (
            <p className="hint">It reads levels that would be restated, and needs a vote after its parent.</p>
          )}
          <Impact impact={impact} />
        </Section>
      ))}
      {isMember && <VoteOnAll proposals={proposals.filter(({ status }) => status === 'open')} />}
    </>
  );
}

function VoteOnAll({ proposals: shown }: { proposals: readonly Schema<'GroupedProposal'>[] }): ReactNode {
  // The vote names the revisions on this page, so it is refused for any proposal that has changed since it was read.
  const proposals = shown.map(({ id, revision }) => ({ id, revision }));
  const vote =
    (choice: Schema<'VotesRequest'>['choice']): Action =>
    async ({ text, progress }) => {
      const { votes } = await command('/v1/votes', {}, { proposals, choice, reason: text('reason') }, progress);
      return (
        <Table
          label="Your votes"
          rows={votes}
          columns={[
            ['Proposal', (row) => <ProposalLink id={row.id} />],
            ['Your vote', (row) => (row.isRecorded ? 'Recorded' : `Refused: ${row.refusal ?? ''}`), 'prose'],
            ['Status', (row) => <Badges of={[row.proposal?.status]} />],
          ]}
        />
      );
    };
  const actions = { 'Approve all': vote('approve'), 'Reject all': vote('reject'), 'Recuse from all': vote('recuse') };
  return (
    <Section title="Vote on all that are open">
      {/* The form stays when none is left, to show how the last vote went. */}
      <Form actions={shown.length > 0 ? actions : {}}>
        {shown.length > 0 ? (
          <Field name="reason" label="Reason for your vote" type="area" />
        ) : (
          <p className="empty">None is open.</p>
        )}
      </Form>
    </Section>
  );
}
