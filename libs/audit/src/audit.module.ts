import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { ChangedInputs, GovernanceModule } from '@plumbline/governance';
import { MarketDataModule } from '@plumbline/market-data';
import { SigningKeyAdded, type Vault } from '@plumbline/seals';
import { Backups } from './backup/backups';
import { DownloadExtractHandler } from './extracts/download-extract.command';
import { ExtractDownloaded, ExtractIssued } from './extracts/events';
import { EvidenceCollector } from './extracts/evidence-collector';
import { InputCollector } from './extracts/input-collector';
import { IssueExtractHandler } from './extracts/issue-extract.command';
import { IssuedExtracts } from './extracts/issued-extracts';
import { ListExtractsHandler } from './extracts/list-extracts.query';
import { MakeExtractHandler } from './extracts/make-extract.query';
import { ReadStatementHandler } from './extracts/read-statement.query';
import {
  CreateExtractFiles1797700000061,
  CreateRestoring1797700000062,
  CreateSeals1797700000060,
  CreateTrail1797700000030,
} from './migrations';
import { CorrectedInputs } from './replay/corrected-inputs';
import { DiffHandler } from './replay/diff.query';
import { ListUnappliedCorrectionsHandler } from './replay/list-unapplied-corrections.query';
import { ListUsesHandler } from './replay/list-uses.query';
import { ReadTimelineHandler } from './replay/read-timeline.query';
import { Keys, VAULT } from './seals/keys';
import { LevelsCheck } from './seals/levels-check';
import { ListKeysHandler } from './seals/list-keys.query';
import { ReadCheckpointHandler } from './seals/read-checkpoint.query';
import { RotateKeyHandler } from './seals/rotate-key.command';
import { Sealer } from './seals/sealer';
import { VerifyPlatformHandler } from './seals/verify-platform.command';
import { TrailRow } from './trail/entities';
import { ListEventsHandler } from './trail/list-events.query';
import { ReadEventHandler } from './trail/read-event.query';
import { ResolveMomentHandler } from './trail/resolve-moment.query';
import { trailProjection } from './trail/trail.projection';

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

const SERVICES = [
  Keys,
  Sealer,
  LevelsCheck,
  EvidenceCollector,
  InputCollector,
  IssuedExtracts,
  Backups,
  ChangedInputs,
  CorrectedInputs,
];
const COMMANDS = [RotateKeyHandler, VerifyPlatformHandler, IssueExtractHandler, DownloadExtractHandler];
const QUERIES = [
  ListEventsHandler,
  ReadEventHandler,
  ResolveMomentHandler,
  DiffHandler,
  ListUnappliedCorrectionsHandler,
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
