import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { TerminusModule } from '@nestjs/terminus';
import { ACCESS, AccessModule, type OidcSettings } from '@plumbline/access';
import { AUDIT, AuditModule, type Vault } from '@plumbline/audit';
import { DISSEMINATION, DisseminationModule } from '@plumbline/dissemination';
import { type Database, EventLogModule, type Feature } from '@plumbline/event-log';
import { GOVERNANCE, GovernanceModule } from '@plumbline/governance';
import { INDEXES, IndexesModule } from '@plumbline/indexes';
import { MARKET_DATA, MarketDataModule } from '@plumbline/market-data';
import { WorkerModule } from '@plumbline/worker';
import { UsersController } from './access/users.controller';
import { ExtractsController } from './audit/extracts.controller';
import { LogController } from './audit/log.controller';
import { ReplayController } from './audit/replay.controller';
import { SealsController } from './audit/seals.controller';
import { DisseminationController } from './dissemination/dissemination.controller';
import { ProposalsController } from './governance/proposals.controller';
import { PublicController } from './governance/public.controller';
import { RegistersController } from './governance/registers.controller';
import { HealthController } from './health/health.controller';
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

export const FEATURES: readonly Feature[] = [ACCESS, MARKET_DATA, INDEXES, GOVERNANCE, AUDIT, DISSEMINATION];

@Module({
  imports: [
    CqrsModule.forRoot(),
    TerminusModule.forRoot({ logger: false }),
    MarketDataModule,
    GovernanceModule,
    WorkerModule,
  ],
  controllers: [
    MarketDataController,
    IndexesController,
    LevelsController,
    RebalancesController,
    ProposalsController,
    PublicController,
    UsersController,
    RegistersController,
    LogController,
    ReplayController,
    SealsController,
    ExtractsController,
    DisseminationController,
    HealthController,
  ],
  providers: [
    Commands,
    Reads,
    EventStreams,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useValue: validationPipe },
  ],
})
export class AppModule {
  static on(
    database: Database,
    calculationThreads: number,
    oidc: OidcSettings | undefined,
    vault: Vault,
  ): DynamicModule {
    return {
      module: AppModule,
      imports: [
        EventLogModule.forRoot(database, FEATURES),
        AccessModule.withSingleSignOn(oidc),
        IndexesModule.withThreads(calculationThreads),
        AuditModule.withVault(vault),
        DisseminationModule.withSettings(vault),
      ],
    };
  }
}
