import { isProposable } from '@plumbline/engine/proposal-fields';
import { type ReactNode, useContext } from 'react';
import { useParams } from 'react-router';
import { command, type Schema } from '../api/client';
import { Me, useList, useMay, useRead } from '../api/hooks';
import { InputChanges, VersionChanges } from '../parts/changes';
import { type Action, Field, Form } from '../parts/form';
import { time } from '../parts/format';
import { Impact } from '../parts/impact';
import { Badges, Facts, Json, Loaded, Page, Section } from '../parts/layout';
import { Link, pathOf, ProposalLink } from '../parts/links';
import { type Column, Table } from '../parts/table';

const COLUMNS: readonly Column<Schema<'Proposal'>>[] = [
  ['Proposal', (row) => <ProposalLink id={row.id} />],
  ['Kind', (row) => row.kind],
  [
    'Status',
    (row) => (
      <Badges of={[row.status, row.isEmbargoed && 'embargoed', row.isSplit && 'split', row.deadlock && 'deadlocked']} />
    ),
  ],
  ['For', (row) => `${row.approvals} of ${row.quorum}`, 'figure'],
  ['Against', (row) => row.rejections, 'figure'],
  ['Proposed by', (row) => row.proposers.join(', '), 'prose'],
  ['Due by', (row) => row.dueBy],
];

const GROUP: Column<Schema<'Proposal'>> = [
  'Group',
  ({ group }) => group && <Link to={pathOf('proposals', group, 'group')}>Same cause as {group}</Link>,
];

export function Inbox(): ReactNode {
  const mayPropose = useMay('operator', 'committee');
  return (
    <Page title="Proposals" lead={mayPropose && <Link to="/propose">Propose a decision</Link>}>
      <Loaded query={useList('/v1/proposals')}>
        {(all) => (
          <>
            <Section title="Waiting for the committee">
              <Table
                label="Open proposals"
                rows={all.filter(({ status }) => status === 'open')}
                columns={[...COLUMNS, GROUP]}
                empty="Nothing waits for a vote."
              />
            </Section>
            <Section title="Closed">
              <Table
                label="Closed proposals"
                rows={all.filter(({ status }) => status !== 'open').reverse()}
                columns={COLUMNS}
              />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}

export function ProposalPage(): ReactNode {
  const { id = '' } = useParams();
  return (
    <Page title={`Proposal ${id}`}>
      <Loaded query={useRead('/v1/proposals/{id}', { id })}>{(proposal) => <Proposal proposal={proposal} />}</Loaded>
    </Page>
  );
}

function Proposal({ proposal }: { proposal: Schema<'ProposalDetail'> }): ReactNode {
  const { id, index, status, consultation, changes, inputs, conflict, deadlock } = proposal;
  const made = consultation?.madeMaterial;
  const reachesOthers = proposal.group !== undefined || proposal.impact.dependents.length > 0;
  return (
    <>
      <p className="lead">
        <Badges of={[proposal.status, proposal.isEmbargoed && 'embargoed']} /> A decision {proposal.decision}
      </p>
      <Facts
        facts={{
          Index: <Link to={pathOf('indexes', index)}>{index}</Link>,
          Kind: proposal.kind,
          'Proposed by': proposal.proposers.join(', '),
          Opened: time(proposal.openedAt),
          'Due by': proposal.dueBy,
          Revision: proposal.revision,
          Announcement: proposal.announcement,
        }}
      />
      <Section title="Reason">
        <p className="text">{proposal.reason}</p>
        <details>
          <summary>The exact terms</summary>
          <Json value={proposal.terms} />
        </details>
      </Section>
      {changes && (
        <Section title="Changes to the definition">
          {conflict && <p className="notice warn">It cannot be approved: {conflict}.</p>}
          <VersionChanges changes={changes} />
          {status === 'open' && !consultation && <Consult id={id} />}
        </Section>
      )}
      {inputs && (
        <Section title="Changed inputs">
          <InputChanges inputs={inputs} />
        </Section>
      )}
      <Section title="Effect">
        {status === 'open' && reachesOthers && (
          <p>
            <Link to={pathOf('proposals', id, 'group')}>See the joint effect on every index</Link>
          </p>
        )}
        <Impact impact={proposal.impact} />
      </Section>
      {consultation && (
        <Section title={`Consultation, closing ${time(consultation.closes)}`}>
          {made && (
            <p className="text">
              Made material by {made.actor}, {time(made.time)}: {made.reason}
            </p>
          )}
          <Table
            label="Comments"
            rows={consultation.comments}
            empty="Nobody has commented."
            columns={[
              [
                'From',
                (row) => (
                  <>
                    {row.from} <Badges of={[row.isConfidential && 'confidential']} />
                  </>
                ),
              ],
              ['Comment', (row) => row.text, 'prose'],
              ['Reply', (row) => row.reply, 'prose'],
            ]}
          />
          <h3>The whole history, under the old version and the new</h3>
          <Impact impact={consultation.backtest} />
        </Section>
      )}
      <Section
        title={`Votes: ${proposal.approvals} for and ${proposal.rejections} against, with ${proposal.quorum} needed`}
      >
        {(proposal.isSplit || deadlock) && (
          <p className="notice warn">
            {proposal.isSplit && 'The vote is split. '}
            {deadlock ?? `Yet to vote: ${proposal.yetToVote.join(', ') || 'nobody'}.`}
          </p>
        )}
        <Table
          label="Votes"
          rows={proposal.votes}
          empty="Nobody has voted."
          columns={[
            ['Member', (row) => row.actor],
            [
              'Vote',
              (row) => (
                <Badges
                  of={[row.choice, row.hasLapsed && 'lapsed', row.isChanged && 'changed', row.hasLeft && 'has left']}
                />
              ),
            ],
            ['Reason', (row) => row.reason, 'prose'],
            ['Time', (row) => time(row.time)],
            ['Appointed', (row) => row.appointedAt && `By ${row.appointedBy ?? ''}, ${time(row.appointedAt)}`, 'prose'],
          ]}
        />
        <Actions proposal={proposal} />
      </Section>
    </>
  );
}

function Consult({ id }: { id: string }): ReactNode {
  const mayConsult = useMay('committee', 'oversight');
  const consult: Action = async ({ text, progress }) => {
    await command('/v1/proposals/{id}/consultation', { id }, { reason: text('reason') }, progress);
    return 'It is now in consultation.';
  };
  return (
    mayConsult && (
      <Form actions={{ 'Open a consultation': consult }}>
        <Field
          name="reason"
          label="Why the change is material"
          type="area"
          hint="This makes the proposal public, and its votes lapse."
        />
      </Form>
    )
  );
}

function Actions({ proposal }: { proposal: Schema<'ProposalDetail'> }): ReactNode {
  const { id, status, kind, revision, proposers, votes } = proposal;
  const { name } = useContext(Me);
  const [isMember, isProposerRole] = [useMay('committee'), useMay('operator', 'committee')];
  if (status === 'approved' && isProposerRole) {
    const announce: Action = async ({ given }) =>
      `Announced as ${(await command('/v1/proposals/{id}/announcements', { id }, { note: given('note') })).id}.`;
    return (
      <Form key="announce" actions={{ Announce: announce }}>
        <Field name="note" label="Note for subscribers" type="area" optional={!proposal.announcement} />
      </Form>
    );
  }
  if (status !== 'open') return null;
  if (proposers.includes(name)) {
    if (!isProposerRole || !isProposable(kind))
      return <p className="hint">You count as its proposer, so you have no vote on it.</p>;
    const withdraw: Action = async ({ text }) =>
      (await command('/v1/proposals/{id}/withdrawal', { id }, { reason: text('reason') })).status;
    return (
      <Form key="withdraw" actions={{ Withdraw: withdraw }}>
        <Field name="reason" label="Reason for withdrawing" type="area" />
      </Form>
    );
  }
  const own = votes.find(({ actor, hasLapsed, isChanged }) => actor === name && !hasLapsed && !isChanged)?.choice;
  if (!isMember || own === 'recuse') return null;
  // The vote names the revision on this page, so it is refused if the proposal has changed since it was read.
  const vote =
    (choice: Schema<'VoteRequest'>['choice']): Action =>
    async ({ text, progress }) => {
      await command('/v1/proposals/{id}/votes', { id }, { choice, revision, reason: text('reason') }, progress);
      return 'Your vote is recorded.';
    };
  const actions = {
    ...(own !== 'approve' && { Approve: vote('approve') }),
    ...(own !== 'reject' && { Reject: vote('reject') }),
    Recuse: vote('recuse'),
  };
  return (
    <Form key={`vote ${own ?? ''}`} actions={actions}>
      <Field name="reason" label={own ? 'Reason for changing your vote' : 'Reason for your vote'} type="area" />
    </Form>
  );
}
