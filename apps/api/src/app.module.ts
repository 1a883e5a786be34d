import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { TerminusModule } from '@nestjs/terminus';
import { ACCESS, AccessModule, type OidcSettings } from '@plumbline/access';
import { AUDIT, AuditModule, type Store } from '@plumbline/audit';
import { DISSEMINATION, DisseminationModule } from '@plumbline/dissemination';
import { Clock, EventLogModule, type Feature, SystemClock } from '@plumbline/event-log';
import { GOVERNANCE, GovernanceModule } from '@plumbline/governance';
import { DEFAULT_CALCULATION_THREADS, INDEXES, IndexesModule } from '@plumbline/indexes';
import { JOBS, JobsModule } from '@plumbline/jobs';
import { MARKET_DATA, MarketDataModule } from '@plumbline/market-data';
import { NOTIFICATIONS, NotificationsModule } from '@plumbline/notifications';
import type { Vault } from '@plumbline/seals';
import { WorkerModule } from '@plumbline/worker';
import { UsersController } from './access/users.controller';
import { BackupController } from './audit/backup.controller';
import { ExtractsController } from './audit/extracts.controller';
import { LogController } from './audit/log.controller';
import { ReplayController } from './audit/replay.controller';
import { SealsController } from './audit/seals.controller';
import { DisseminationController } from './dissemination/dissemination.controller';
import { PerformanceController } from './dissemination/performance.controller';
import { ProposalGroupsController } from './governance/proposal-groups.controller';
import { ProposalsController } from './governance/proposals.controller';
import { PublicController } from './governance/public.controller';
import { ReconciliationsController } from './governance/reconciliations.controller';
import { RegistersController } from './governance/registers.controller';
import { SchedulesController } from './governance/schedules.controller';
import { HealthController } from './health/health.controller';
import { Metrics } from './health/metrics';
import { MetricsController } from './health/metrics.controller';
import { AccessGuard } from './http/access.guard';
import { Commands } from './http/commands';
import { EventStreams } from './http/event-streams';
import { ProblemFilter } from './http/problem';
import { Reads } from './http/reads';
import { validationPipe } from './http/validation';
import { IndexesController } from './indexes/indexes.controller';
import { LevelsController } from './indexes/levels.controller';
import { RebalancesController } from './indexes/rebalances.controller';
import { MarketDataController } from './market-data/market-data.controller';
import { NotificationsController } from './notifications/notifications.controller';

export const FEATURES: readonly Feature[] = [
  JOBS,
  ACCESS,
  MARKET_DATA,
  INDEXES,
  GOVERNANCE,
  AUDIT,
  DISSEMINATION,
  NOTIFICATIONS,
];

const ROUTES = [
  MarketDataController,
  IndexesController,
  LevelsController,
  RebalancesController,
  ProposalsController,
  ProposalGroupsController,
  PublicController,
  UsersController,
  RegistersController,
  ReconciliationsController,
  LogController,
  ReplayController,
  SealsController,
  ExtractsController,
  DisseminationController,
  PerformanceController,
  NotificationsController,
  SchedulesController,
  BackupController,
];

export interface AppOptions {
  /** The whole platform by default. A worker serves only its health and its metrics. */
  readonly role?: 'api' | 'worker';
  readonly calculationThreads?: number;
  readonly oidc?: OidcSettings;
  /** By default, the machine's. */
  readonly clock?: Clock;
  /** Holds the private signing keys, the destinations of files, and the settings of notifications. */
  readonly vault: Vault;
}

@Module({
  imports: [
    CqrsModule.forRoot(),
    TerminusModule.forRoot({ logger: false }),
    MarketDataModule,
    GovernanceModule,
    JobsModule,
    WorkerModule,
  ],
  controllers: [HealthController, MetricsController],
  providers: [
    Commands,
    Reads,
    EventStreams,
    Metrics,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useValue: validationPipe },
  ],
})
export class AppModule {
  static on({ database, log }: Store, options: AppOptions): DynamicModule {
    const { role, calculationThreads, oidc, vault, clock = new SystemClock() } = options;
    return {
      module: AppModule,
      imports: [
        EventLogModule.forRoot(database, log, FEATURES, clock),
        AccessModule.withSingleSignOn(oidc),
        IndexesModule.withThreads(calculationThreads ?? DEFAULT_CALCULATION_THREADS),
        AuditModule.withVault(vault),
        DisseminationModule.withSettings(vault),
        NotificationsModule.withSecrets(vault),
      ],
      controllers: role === 'worker' ? [] : ROUTES,
    };
  }
}
