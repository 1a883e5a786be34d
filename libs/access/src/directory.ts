import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { EventStore, Locks, shared } from '@plumbline/event-log';
import { type User, UserAdded, USERS_STREAM } from './events';
import { SingleSignOn } from './single-sign-on';
import { Tokens } from './tokens';
import { evolveUsers, NO_USERS, OWNER, type Users } from './users.aggregate';

/** Who is who. It reads the log itself, so that an operator can still sign in to mend broken read models. */
@Injectable()
export class Directory {
  readonly users = shared(() => this.readUsers());
  private known: Users = NO_USERS;

  constructor(
    private readonly store: EventStore,
    private readonly locks: Locks,
    private readonly tokens: Tokens,
    private readonly singleSignOn: SingleSignOn,
  ) {}

  /** Reads the users anew each time, so that a revocation holds at once in every process. */
  async authenticate(token: string): Promise<User | undefined> {
    const isJwt = token.includes('.');
    const identity = await (isJwt ? this.singleSignOn.subjectOf(token) : this.tokens.holderOf(token));
    if (identity === undefined) return undefined;
    return (await this.active()).find(({ name, subject }) => (isJwt ? subject : name) === identity);
  }

  async active(knownAt?: number): Promise<User[]> {
    const { byName } = knownAt === undefined ? await this.users() : await this.usersAt(knownAt);
    return [...byName.values()].filter(({ isRevoked }) => !isRevoked);
  }

  async usersAt(knownAt: number): Promise<Users> {
    return (await this.store.wholeStream(USERS_STREAM, knownAt)).reduce(evolveUsers, NO_USERS);
  }

  /** Adds the owner on first use, and returns a token that works: the one given, if it still does. */
  ownerToken(kept: string | undefined): Promise<string> {
    return this.locks.holding(USERS_STREAM, async () => {
      const { streamVersion, byName } = await this.users();
      if (!byName.has(OWNER.name)) {
        const origin = { actor: OWNER.name, cause: { command: 'first-use', id: randomUUID() } };
        await this.store.append(USERS_STREAM, streamVersion, [UserAdded.of(OWNER)], origin);
      }
      return kept && (await this.tokens.holderOf(kept)) === OWNER.name ? kept : this.tokens.issue(OWNER.name);
    });
  }

  private async readUsers(): Promise<Users> {
    let users = this.known;
    for await (const event of this.store.readStream(USERS_STREAM, users.streamVersion))
      users = evolveUsers(users, event);
    if (users.streamVersion > this.known.streamVersion) this.known = users;
    return users;
  }
}
