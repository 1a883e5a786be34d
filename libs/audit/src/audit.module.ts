import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { GovernanceModule } from '@plumbline/governance';
import { MarketDataModule } from '@plumbline/market-data';
import { SigningKeyAdded, type Vault } from '@plumbline/seals';
import { Backups } from './backup/backups';
import { CreateRestoring1797700000062 } from './backup/restore';
import { DiffHandler } from './diff';
import { Gatherer } from './extracts/gatherer';
import {
  CreateExtractFiles1797700000061,
  DownloadExtractHandler,
  ExtractDownloaded,
  ExtractIssued,
  IssuedExtracts,
  IssueExtractHandler,
  ListExtractsHandler,
} from './extracts/issued-extracts';
import { MakeExtractHandler } from './extracts/make-extract';
import { ListEventsHandler } from './list-events';
import { ListUsesHandler } from './list-uses';
import { ReadEventHandler } from './read-event';
import { ReadStatementHandler } from './read-statement';
import { ReadTimelineHandler } from './read-timeline';
import { ResolveMomentHandler } from './resolve-moment';
import { Keys, ListKeysHandler, RotateKeyHandler, VAULT } from './seals/keys';
import { CreateSeals1797700000060, ReadCheckpointHandler, Sealer } from './seals/sealer';
import { CreateTrail1797700000030, trailProjection, TrailRow } from './trail';
import { VerifyPlatformHandler } from './verify-platform';

export const AUDIT: Feature = {
  events: [SigningKeyAdded, ExtractIssued, ExtractDownloaded],
  projections: [trailProjection],
  entities: [TrailRow],
  migrations: [CreateTrail1797700000030],
  durableMigrations: [CreateSeals1797700000060, CreateExtractFiles1797700000061, CreateRestoring1797700000062],
  keptTables: [
    { name: 'seals', orderBy: 'size' },
    { name: 'extract_files', orderBy: 'sha256, part', rowsPerRead: 1 },
  ],
};

const SERVICES = [Keys, Sealer, Gatherer, IssuedExtracts, Backups];
const COMMANDS = [RotateKeyHandler, VerifyPlatformHandler, IssueExtractHandler, DownloadExtractHandler];
const QUERIES = [
  ListEventsHandler,
  ReadEventHandler,
  ResolveMomentHandler,
  DiffHandler,
  ListUsesHandler,
  ListKeysHandler,
  ReadCheckpointHandler,
  MakeExtractHandler,
  ListExtractsHandler,
  ReadStatementHandler,
  ReadTimelineHandler,
];

@Module({
  imports: [MarketDataModule, GovernanceModule],
  providers: [...SERVICES, ...COMMANDS, ...QUERIES],
  exports: [Keys, Sealer, Backups],
})
export class AuditModule {
  static withVault(vault: Vault): DynamicModule {
    return { module: AuditModule, global: true, providers: [{ provide: VAULT, useValue: vault }] };
  }
}
