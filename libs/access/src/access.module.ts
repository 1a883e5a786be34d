import { Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { Directory } from './directory';
import { CreateTokens1797700000040, Tokens } from './tokens';
import { UserAdded } from './users';

export const ACCESS: Feature = { events: [UserAdded], durableMigrations: [CreateTokens1797700000040] };

@Module({ providers: [Tokens, Directory], exports: [Directory] })
export class AccessModule {}
