import { type DynamicModule, Module } from '@nestjs/common';
import { Clock, type Feature } from '@plumbline/event-log';
import { Directory } from './directory';
import { TokenIssued, UserAdded, UserChanged, UserRevoked } from './events';
import { ListUsersHandler } from './list-users.query';
import { ManageUserHandler } from './manage-user.command';
import { CreateTokens1797700000040 } from './migrations';
import { MintTokenHandler } from './mint-token.command';
import { type OidcSettings, SingleSignOn } from './single-sign-on';
import { Tokens } from './tokens';

export const ACCESS: Feature = {
  events: [UserAdded, UserChanged, UserRevoked, TokenIssued],
  durableMigrations: [CreateTokens1797700000040],
  keptTables: [{ name: 'tokens', orderBy: 'hash' }],
};

@Module({ providers: [Tokens, Directory, ManageUserHandler, MintTokenHandler, ListUsersHandler], exports: [Directory] })
export class AccessModule {
  static withSingleSignOn(settings: OidcSettings | undefined): DynamicModule {
    return {
      module: AccessModule,
      global: true,
      providers: [
        { provide: SingleSignOn, inject: [Clock], useFactory: (clock: Clock) => new SingleSignOn(settings, clock) },
      ],
    };
  }
}
