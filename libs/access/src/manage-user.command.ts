import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Clock, EventStore, Locks, type Origin } from '@plumbline/event-log';
import { type User, USERS_STREAM } from './events';
import { Tokens } from './tokens';
import { decideUser, evolveUsers, NO_USERS, type UserCommand } from './users.aggregate';

export class ManageUser extends Command<User> {
  constructor(
    readonly command: UserCommand,
    readonly origin: Origin,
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
    private readonly clock: Clock,
  ) {}

  execute({ command, origin }: ManageUser): Promise<User> {
    return this.locks.holding(USERS_STREAM, async () => {
      const events = await this.store.wholeStream(USERS_STREAM);
      const before = events.reduce(evolveUsers, NO_USERS);
      const isRetry = events.some(({ cause }) => cause.id === origin.cause.id);
      const uncommitted = isRetry ? [] : decideUser(before, command, origin.actor, this.clock.now());
      if (uncommitted.length > 0) await this.store.append(USERS_STREAM, before.streamVersion, uncommitted, origin);
      if (command.action === 'revoke') await this.tokens.revokeAll(command.name);
      const user = uncommitted.reduce(evolveUsers, before).byName.get(command.name);
      if (!user) throw new RangeError(`The command left no user called ${command.name}`);
      return user;
    });
  }
}
