import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { Directory } from './directory';
import { ListUsersHandler, ManageUserHandler, MintTokenHandler } from './manage-users';
import { type OidcSettings, SingleSignOn } from './single-sign-on';
import { CreateTokens1797700000040, Tokens } from './tokens';
import { TokenIssued, UserAdded, UserChanged, UserRevoked } from './users';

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
      providers: [{ provide: SingleSignOn, useValue: new SingleSignOn(settings) }],
    };
  }
}
