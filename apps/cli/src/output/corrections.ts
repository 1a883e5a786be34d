import type { SomeInputs, UnappliedCorrection } from '@plumbline/audit';
import { counted, listed } from '@plumbline/refusal';

/** What is on record and not in the levels: a sentence on where it stands, then its inputs and the members' reasons. */
export function correctionLines(correction: UnappliedCorrection): string[] {
  const { index, proposal, status, from, rescindedBy = '', votes } = correction;
  const voters = listed(votes.map(({ actor }) => actor));
  const standing = {
    'awaiting-vote': `awaits a vote. \`plumbline proposal ${proposal}\` shows its impact`,
    declined: `was declined by ${voters}`,
    rescinded: `was approved, and then rescinded by ${voters} in ${rescindedBy}`,
  }[status];
  return [
    `${proposal}, a correction of ${index} from ${from} on, ${standing}.`,
    ...[...inputLines(correction), ...votes.map(({ actor, reason }) => `${actor}: ${reason}`)].map(
      (line) => `  ${line}`,
    ),
  ];
}

function inputLines({ inputs, inputCount }: SomeInputs): string[] {
  const more = inputCount - inputs.length;
  return [
    ...inputs.map(
      ({ name, date, before = 'no value', after = 'no value', source, position }) =>
        `${name}${date && ` for ${date}`}: ${before} was corrected to ${after} (${source}, position ${position})`,
    ),
    ...(more > 0 ? [`and ${counted(more, 'other input')}`] : []),
  ];
}
