import { type Draft, EventType } from '@plumbline/event-log';
import { listed } from '@plumbline/refusal';

export const ROLES = ['admin', 'operator', 'committee', 'oversight', 'auditor', 'regulator', 'subscriber'] as const;
export type Role = (typeof ROLES)[number];

export const USERS_STREAM = 'users';

export interface User {
  readonly name: string;
  readonly roles: readonly Role[];
}

/** Whoever can open the data folder. Never on the committee, so that it cannot approve its own work. */
export const OWNER: User = { name: 'owner', roles: ['admin', 'operator', 'auditor'] };

export const UserAdded = new EventType<User>({
  name: 'UserAdded',
  describe: ({ name, roles }) => ({ sentence: `Added the user ${name}, as ${listed(roles)}.` }),
});

export interface Users {
  readonly streamVersion: number;
  readonly byName: ReadonlyMap<string, User>;
}

export const NO_USERS: Users = { streamVersion: 0, byName: new Map() };

export function evolveUsers({ streamVersion, byName }: Users, event: Draft): Users {
  const next = UserAdded.is(event) ? new Map(byName).set(event.data.name, event.data) : byName;
  return { streamVersion: streamVersion + 1, byName: next };
}
