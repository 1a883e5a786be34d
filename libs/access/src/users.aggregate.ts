import type { UncommittedEvent } from '@plumbline/event-log';
import { quoted, Refusal } from '@plumbline/refusal';
import { type Grant, ROLES, TokenIssued, type User, UserAdded, UserChanged, UserRevoked } from './events';

/** Whoever can open the data folder. Never on the committee, so that it cannot approve its own work. */
export const OWNER: User = { name: 'owner', roles: ['admin', 'operator', 'auditor'] };

export interface Users {
  readonly streamVersion: number;
  readonly byName: ReadonlyMap<string, User>;
}

export const NO_USERS: Users = { streamVersion: 0, byName: new Map() };

export function evolveUsers({ streamVersion, byName }: Users, event: UncommittedEvent): Users {
  const revoked = UserRevoked.is(event) ? byName.get(event.data.name) : undefined;
  const user = UserAdded.is(event) || UserChanged.is(event) ? event.data : revoked && { ...revoked, isRevoked: true };
  return { streamVersion: streamVersion + 1, byName: user ? new Map(byName).set(user.name, user) : byName };
}

export type UserCommand =
  | { readonly action: 'add'; readonly name: string; readonly grant: Grant; readonly expires?: string }
  | { readonly action: 'change'; readonly name: string; readonly grant: Grant }
  | { readonly action: 'issue-token'; readonly name: string; readonly expires?: string }
  | { readonly action: 'revoke'; readonly name: string };

export function decideUser(users: Users, command: UserCommand, actor: string, now: Date): UncommittedEvent[] {
  const { name } = command;
  if ('expires' in command && command.expires && new Date(command.expires) <= now)
    throw new Refusal('invalid', `the token would expire at ${command.expires}, which is past`);
  if (command.action === 'add') {
    if (!/^[\p{L}\p{N}](?:[\p{L}\p{N} .@'_-]{0,62}[\p{L}\p{N}.])?$/u.test(name)) {
      throw new Refusal(
        'invalid',
        `a user's name has 1 to 64 letters, digits, spaces and . @ ' _ -, which ${quoted(name)} does not`,
      );
    }
    // A name is never used twice, so that every event of the log stays one person's.
    const twin = [...users.byName.keys()].find((taken) => plain(taken) === plain(name));
    if (twin) throw new Refusal('conflict', `there is already a user called ${twin}`);
    return [UserAdded.of(granted(users, name, command.grant)), TokenIssued.of({ name, expires: command.expires })];
  }

  const user = users.byName.get(name);
  if (!user) throw new Refusal('not-found', `there is no user called ${quoted(name)}`);
  if (user.isRevoked) throw new Refusal('conflict', `${name} has been revoked`);
  if (name === OWNER.name)
    throw new Refusal(
      'forbidden',
      'the owner belongs to the data folder, and cannot be changed, revoked or given a token',
    );
  if (command.action === 'revoke') return [UserRevoked.of({ name })];
  if (command.action === 'issue-token') return [TokenIssued.of({ name, expires: command.expires })];
  if (name === actor && command.grant.roles.includes('committee') && !user.roles.includes('committee')) {
    throw new Refusal('forbidden', 'an admin cannot give itself the role committee');
  }
  return [UserChanged.of(granted(users, name, command.grant))];
}

function granted({ byName }: Users, name: string, { roles, indexes, subject }: Grant): User {
  if (roles.includes('oversight') && roles.includes('operator')) {
    throw new Refusal('invalid', 'oversight must be independent, so nobody is both oversight and operator');
  }
  if (indexes && !roles.includes('subscriber'))
    throw new Refusal('invalid', 'only a subscriber is entitled to particular indexes');
  const holder = [...byName.values()].find(
    (other) => subject !== undefined && other.subject === subject && other.name !== name && !other.isRevoked,
  );
  if (holder) throw new Refusal('conflict', `that subject already signs in as ${holder.name}`);
  return { name, roles: ROLES.filter((role) => roles.includes(role)), indexes, subject };
}

function plain(name: string): string {
  return name.normalize('NFKC').toLowerCase();
}
