import { UserAdded, UserChanged } from '@plumbline/access';
import type { LoggedEvent } from '@plumbline/event-log';
import type { Vote } from './proposal.aggregate';

/** Who gave a member the role `committee`, and when. */
export interface Appointment {
  readonly appointedBy: string;
  readonly appointedAt: string;
}

/** The appointment under which a vote was cast, from the events of the users. A change that keeps the role is none. */
export function appointmentFor(
  vote: Pick<Vote, 'actor' | 'time'>,
  users: readonly LoggedEvent[],
): Partial<Appointment> {
  const appointments: Appointment[] = [];
  let wasMember = false;
  for (const event of users) {
    if (!(UserAdded.is(event) || UserChanged.is(event)) || event.data.name !== vote.actor) continue;
    const isMember = event.data.roles.includes('committee');
    if (isMember && !wasMember) appointments.push({ appointedBy: event.actor, appointedAt: event.time });
    wasMember = isMember;
  }
  // Two servers' clocks may differ, and stamp a vote before the appointment that allowed it.
  return appointments.findLast(({ appointedAt }) => appointedAt <= vote.time) ?? appointments[0] ?? {};
}
