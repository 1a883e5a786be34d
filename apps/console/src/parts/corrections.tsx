import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { ProposalLink } from './links';

const STANDINGS = { 'awaiting-vote': 'awaits a vote', declined: 'was declined', rescinded: 'was rescinded' } as const;

export function changedInputs({ inputs = [], inputCount = 0 }: Partial<Schema<'Correction'>>): string {
  const named = inputs.map(
    ({ name, date, before = 'no value', after = 'no value' }) => `${name} ${date}: ${before} to ${after}`,
  );
  return [...named, ...(inputCount > inputs.length ? [`${inputCount - inputs.length} more`] : [])].join('; ');
}

/** Corrections that are on record, and that the levels go without. */
export function Corrections({ of }: { of: readonly Schema<'Correction'>[] }): ReactNode {
  return of.map((correction) => (
    <p key={correction.proposal} className="notice warn">
      <strong>
        The correction <ProposalLink id={correction.proposal} /> {STANDINGS[correction.status]}.
      </strong>{' '}
      {changedInputs(correction)}. {correction.votes.map(({ actor, reason }) => `${actor}: “${reason}”`).join(' ')}
    </p>
  ));
}
