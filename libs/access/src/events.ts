import { EventType } from '@plumbline/event-log/plain';
import { listed } from '@plumbline/refusal';

export const ROLES = ['admin', 'operator', 'committee', 'oversight', 'auditor', 'regulator', 'subscriber'] as const;
export type Role = (typeof ROLES)[number];

export const USERS_STREAM = 'users';

export interface Grant {
  readonly roles: readonly Role[];
  /** For a subscriber: the indexes that it is entitled to. */
  readonly indexes?: readonly string[];
  /** The `sub` claim by which single sign-on knows this person. */
  readonly subject?: string;
}

export interface User extends Grant {
  readonly name: string;
  readonly isRevoked?: boolean;
}

export const UserAdded = new EventType<User>({
  name: 'UserAdded',
  stream: USERS_STREAM,
  meaning: 'A person was given a user name and roles.',
  describe: ({ name, roles }) => ({ sentence: `Added the user ${name}, as ${listed(roles)}.` }),
});

export const UserChanged = new EventType<User>({
  name: 'UserChanged',
  stream: USERS_STREAM,
  meaning: "A user's roles, entitlements or sign-on identity changed. It holds the whole user as they now are.",
  describe: ({ name, roles }) => ({ sentence: `Changed the user ${name}, who is now ${listed(roles)}.` }),
});

export const UserRevoked = new EventType<{ readonly name: string }>({
  name: 'UserRevoked',
  stream: USERS_STREAM,
  meaning: 'A user lost all access.',
  describe: ({ name }) => ({ sentence: `Revoked the user ${name}.` }),
});

export const TokenIssued = new EventType<{ readonly name: string; readonly expires?: string }>({
  name: 'TokenIssued',
  stream: USERS_STREAM,
  meaning: 'A user was given a new token. Neither the token nor its hash is in the log.',
  describe: ({ name, expires }) => ({
    sentence: `Issued a new token to ${name}${expires ? `, until ${expires}` : ''}.`,
  }),
});
