import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { ListUsers, ManageUser, MintToken, ROLES, type UserCommand } from '@plumbline/access';
import type { Page } from '@plumbline/event-log';
import type { FastifyRequest } from 'fastify';
import { READERS, SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import { GrantRequest, NewUserRequest, TokenRequest, User, UserPath, UserWithToken } from './users.dto';

@ApiTags('Users')
@Controller('v1')
export class UsersController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly bus: CommandBus,
  ) {}

  @ReadRoute('me', 'Read who the token stands for', User, ROLES)
  readMe(@SignedIn() user: User): User {
    return user;
  }

  @ReadRoute('users', 'List the users', PageOf(User), ['admin', ...READERS])
  listUsers(@Query() query: PageQuery): Promise<Known<Page<User>>> {
    return this.reads.at(query, (knownAt) => new ListUsers(query, knownAt));
  }

  @CommandRoute('users', 'Add a user, with a token', UserWithToken, ['admin'])
  async addUser(
    @Req() request: FastifyRequest,
    @Body() { name, expires, ...grant }: NewUserRequest,
  ): Promise<UserWithToken> {
    return this.withToken(await this.manage(request, { action: 'add', name, grant, expires }), expires);
  }

  @CommandRoute('users/:name/grants', "Replace a user's roles, entitlement and subject", User, ['admin'])
  changeUser(@Req() request: FastifyRequest, @Param() { name }: UserPath, @Body() grant: GrantRequest): Promise<User> {
    return this.manage(request, { action: 'change', name, grant });
  }

  @CommandRoute('users/:name/tokens', "Replace a user's token", UserWithToken, ['admin'])
  async issueToken(
    @Req() request: FastifyRequest,
    @Param() { name }: UserPath,
    @Body() { expires }: TokenRequest,
  ): Promise<UserWithToken> {
    return this.withToken(await this.manage(request, { action: 'issue-token', name, expires }), expires);
  }

  @CommandRoute('users/:name/revocation', 'Revoke a user, at once and for good', User, ['admin'])
  revokeUser(@Req() request: FastifyRequest, @Param() { name }: UserPath): Promise<User> {
    return this.manage(request, { action: 'revoke', name });
  }

  private manage(request: FastifyRequest, command: UserCommand): Promise<User> {
    return this.commands.run(
      request,
      { command: `users ${command.action}`, body: command },
      (origin) => new ManageUser(command, origin),
    );
  }

  private async withToken(user: User, expires: string | undefined): Promise<UserWithToken> {
    return { ...user, token: await this.bus.execute(new MintToken(user.name, expires)) };
  }
}
