import { UserAdded, UserChanged, UserRevoked, USERS_STREAM } from '@plumbline/access/plain';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import { VoteCast } from '@plumbline/governance/plain';
import type { Streams } from '../../recalculate/history';
import type { Entry } from './columns';

const CHANGES: Readonly<Record<string, string>> = {
  [UserAdded.name]: 'added',
  [UserChanged.name]: 'changed',
  [UserRevoked.name]: 'revoked',
};

type UserEvent = LoggedEvent<{ readonly name: string; readonly roles?: readonly string[] }>;

/** What an extract shows of the users: the roles of those who voted on the index, and nothing of anyone else. */
export function memberEventsOf(indexEvents: readonly LoggedEvent[], users: readonly LoggedEvent[]): UserEvent[] {
  const voters = new Set(VoteCast.among(indexEvents).map(({ actor }) => actor));
  return (users as UserEvent[]).filter(({ type, data }) => type in CHANGES && voters.has(data.name));
}

/** Who was on the committee, and when. */
export class Members {
  private readonly events: readonly UserEvent[];

  constructor(indexEvents: readonly LoggedEvent[], streams: Streams) {
    this.events = memberEventsOf(indexEvents, streams.get(USERS_STREAM) ?? []);
  }

  /** The event that made a person a member, if they still were one at a position. */
  appointmentOf(name: string, position: number): LoggedEvent | undefined {
    let appointment: LoggedEvent | undefined;
    for (const event of this.events) {
      if (event.data.name !== name || event.position > position) continue;
      appointment = event.data.roles?.includes('committee') ? (appointment ?? event) : undefined;
    }
    return appointment;
  }

  entriesOf(names: ReadonlySet<string>): Entry<'8-1-f-members.csv'>[] {
    return this.events
      .filter(({ data }) => names.has(data.name))
      .map(({ type, data, actor, time, position }) => ({
        member: data.name,
        change: CHANGES[type],
        roles: data.roles?.join('; '),
        changed_by: actor,
        time,
        position,
      }));
  }
}
