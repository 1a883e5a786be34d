import type { ReactNode } from 'react';
import { Link as RouterLink, useParams } from 'react-router';
import { command, type Schema } from '../api/client';
import { useIndexIds, useKnownAt, useList, useMay, useRead } from '../api/hooks';
import { changedInputs, Corrections } from '../parts/corrections';
import { Field, Filters, Form, useFilters } from '../parts/form';
import { percent, signed, time } from '../parts/format';
import { Facts, Failure, Json, Loaded, Page, Section } from '../parts/layout';
import { DayLink, EventLink, Link } from '../parts/links';
import { Table } from '../parts/table';

export function Trail(): ReactNode {
  const { index, actor, type, stream, from, to } = useFilters();
  return (
    <Page title="Audit trail" lead="Every event, newest first.">
      <Filters>
        <Field name="index" label="Index" options={useIndexIds()} value={index} optional />
        <Field name="actor" label="Person" value={actor} optional />
        <Field name="type" label="Kind of event" value={type} optional />
        <Field name="from" label="Recorded from" type="date" value={from} optional />
        <Field name="to" label="Recorded to" type="date" value={to} optional />
      </Filters>
      <Loaded query={useList('/v1/events', { index, actor, type, stream, from, to })}>
        {(rows) => (
          <Table
            label="Events"
            rows={rows.toReversed()}
            empty="No event matches."
            columns={[
              ['Event', (row) => <EventLink position={row.position} />, 'figure'],
              [
                'Person and time',
                (row) => (
                  <>
                    {row.actor}
                    <small>{time(row.time)}</small>
                  </>
                ),
              ],
              [
                'What happened',
                ({ type, sentence }) => (
                  <>
                    {sentence}
                    <small>
                      <Link to="/trail" query={{ type }}>
                        {type}
                      </Link>
                    </small>
                  </>
                ),
                'prose',
              ],
              ['Cause', (row) => <EventLink position={row.causedBy} />, 'figure'],
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}

export function EventPage(): ReactNode {
  const { position = '' } = useParams();
  // An event never changes, so it is read at no particular moment.
  const query = useRead('/v1/events/{position}', { position, knownAt: undefined });
  return (
    <Page
      title={`Event ${position}`}
      lead={
        <RouterLink to={`/?knownAt=${encodeURIComponent(position)}`}>
          Show the console as known at this event
        </RouterLink>
      }
    >
      <Loaded query={query}>
        {({ type, actor, stream, cause, data, ...event }) => (
          <>
            <Facts
              facts={{
                Kind: type,
                Person: actor,
                Recorded: time(event.time),
                Command: String(cause.command),
                Stream: (
                  <Link to="/trail" query={{ stream }}>
                    {stream}
                  </Link>
                ),
                'Caused by': typeof cause.position === 'number' ? <EventLink position={cause.position} /> : undefined,
              }}
            />
            <Json value={data} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

export function Compare(): ReactNode {
  const { ticker, since, until, date } = useFilters();
  const knownAt = useKnownAt();
  const tickers = useList('/v1/latest-levels').data?.map((row) => row.ticker) ?? [];
  const isAsked = ticker !== undefined && since !== undefined;
  const query = useList('/v1/differences', { ticker, since, date, knownAt: until ?? knownAt }, isAsked);
  const figure = ({ id }: Schema<'DifferenceRow'>, value: string | undefined): ReactNode =>
    id === undefined ? value : percent(value, 4);
  return (
    <Page
      title="Compare two moments"
      lead="A moment is a position in the log, or an instant such as 2025-03-07T17:00:00Z. The causes of a change add up to it."
    >
      <Filters button="Compare">
        <Field name="ticker" label="Ticker" options={tickers} value={ticker} />
        <Field name="since" label="First moment" value={since} />
        <Field name="until" label="Second moment, if not the one shown" value={until} optional />
        <Field name="date" label="Weights on" type="date" value={date} optional />
      </Filters>
      {isAsked && <Unapplied ticker={ticker} since={since} knownAt={until ?? knownAt} />}
      {isAsked && (
        <Loaded query={query}>
          {(rows) => (
            <Table
              label="Differences"
              rows={rows}
              empty="Nothing that it has published differs."
              columns={[
                ['Date', (row) => <DayLink ticker={row.ticker} date={row.date} />],
                ['Figure', ({ id }) => (id ? `Weight of ${id}` : 'Level')],
                ['Before', (row) => figure(row, row.before), 'figure'],
                ['After', (row) => figure(row, row.after), 'figure'],
                ['Change, bp', (row) => signed(row.changeBp, 4), 'figure'],
                ['This cause, bp', (row) => signed(row.causeBp, 4), 'figure'],
                ['Cause', (row) => row.cause, 'prose'],
                ['Inputs', (row) => changedInputs(row), 'prose'],
                ['Approved by', (row) => row.approvedBy?.join(', ')],
                ['Event', (row) => <EventLink position={row.position} />, 'figure'],
              ]}
            />
          )}
        </Loaded>
      )}
    </Page>
  );
}

function Unapplied(moments: { ticker: string; since: string; knownAt: string | undefined }): ReactNode {
  const { data } = useRead('/v1/differences', { ...moments, limit: 1 });
  return (
    data && (
      <>
        <p>
          Between positions {data.since} and {data.knownAt}.
        </p>
        <Corrections of={data.unappliedCorrections} />
      </>
    )
  );
}

export function Verify(): ReactNode {
  const [mayVerify, checkpoint] = [useMay('auditor', 'oversight'), useRead('/v1/checkpoint')];
  return (
    <Page
      title="Verification"
      lead="Checks the seals, compares the projections with the log, and recalculates every published level."
    >
      {mayVerify && (
        <Form
          actions={{
            Verify: async ({ given, progress }) => (
              <Result {...await command('/v1/verifications', {}, { checkpoint: given('checkpoint') }, progress)} />
            ),
          }}
        >
          <Field name="checkpoint" label="A checkpoint that you kept, if you have one" type="area" rows={5} optional />
        </Form>
      )}
      <Section title="The newest checkpoint, to keep elsewhere">
        <Loaded query={checkpoint}>{({ note }) => <pre tabIndex={0}>{note}</pre>}</Loaded>
      </Section>
    </Page>
  );
}

function Result({ passed, warnings, failure }: Schema<'VerificationAnswer'>): ReactNode {
  return (
    <Section title={failure ? 'Verification failed' : 'Verification passed'}>
      {passed.map((text) => (
        <p key={text} className="notice good">
          {text}
        </p>
      ))}
      {warnings.map((text) => (
        <p key={text} className="notice warn">
          {text}
        </p>
      ))}
      {failure && <Failure>{failure}</Failure>}
    </Section>
  );
}
