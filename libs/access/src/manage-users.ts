import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { EventStore, Locks, type Origin, type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { Directory } from './directory';
import { Tokens } from './tokens';
import { decideUser, evolveUsers, NO_USERS, type User, type UserCommand, USERS_STREAM } from './users';

export class ManageUser extends Command<User> {
  constructor(
    readonly command: UserCommand,
    readonly origin: Origin,
  ) {
    super();
  }
}

/** Replaces a user's tokens with a new one. It is apart from `ManageUser`, whose answer is stored for retries. */
export class MintToken extends Command<string> {
  constructor(
    readonly name: string,
    readonly expires: string | undefined,
  ) {
    super();
  }
}

export class ListUsers extends Query<Page<User>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@CommandHandler(ManageUser)
export class ManageUserHandler implements ICommandHandler<ManageUser> {
  constructor(
    private readonly store: EventStore,
    private readonly locks: Locks,
    private readonly tokens: Tokens,
  ) {}

  execute({ command, origin }: ManageUser): Promise<User> {
    return this.locks.holding(USERS_STREAM, async () => {
      const events = await this.store.wholeStream(USERS_STREAM);
      const before = events.reduce(evolveUsers, NO_USERS);
      const isRetry = events.some(({ cause }) => cause.id === origin.cause.id);
      if (!isRetry && 'expires' in command && command.expires && Date.parse(command.expires) <= Date.now()) {
        throw new Refusal('invalid', `the token would expire at ${command.expires}, which is past`);
      }
      const drafts = isRetry ? [] : decideUser(before, command, origin.actor);
      if (drafts.length > 0) await this.store.append(USERS_STREAM, before.streamVersion, drafts, origin);
      if (command.action === 'revoke') await this.tokens.revokeAll(command.name);
      const user = drafts.reduce(evolveUsers, before).byName.get(command.name);
      if (!user) throw new RangeError(`The command left no user called ${command.name}`);
      return user;
    });
  }
}

@CommandHandler(MintToken)
export class MintTokenHandler implements ICommandHandler<MintToken> {
  constructor(private readonly tokens: Tokens) {}

  async execute({ name, expires }: MintToken): Promise<string> {
    await this.tokens.revokeAll(name);
    return this.tokens.issue(name, expires);
  }
}

@QueryHandler(ListUsers)
export class ListUsersHandler implements IQueryHandler<ListUsers> {
  constructor(private readonly directory: Directory) {}

  async execute({ page, knownAt }: ListUsers): Promise<Page<User>> {
    return sliceOf([...(await this.directory.usersAt(knownAt)).byName.values()], page);
  }
}
