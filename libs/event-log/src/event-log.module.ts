import { type DynamicModule, Module, type OnApplicationShutdown } from '@nestjs/common';
import { Clock } from './clock';
import { EventLog } from './event-log';
import { EventStore } from './event-store';
import { type Feature, KEPT_TABLES, keptTablesOf } from './feature';
import { Idempotency } from './idempotency';
import { Database } from './postgres/database';
import { Locks } from './postgres/locks';
import { ReadModels } from './projections/read-models';

@Module({})
export class EventLogModule implements OnApplicationShutdown {
  constructor(private readonly readModels: ReadModels) {}

  /** The caller opened the database and the log, and closes them. */
  static forRoot(database: Database, log: EventLog, features: readonly Feature[], clock: Clock): DynamicModule {
    const types = features.flatMap(({ events = [] }) => events);
    return {
      module: EventLogModule,
      global: true,
      providers: [
        { provide: Clock, useValue: clock },
        { provide: Database, useValue: database },
        { provide: Locks, useValue: database.locks },
        { provide: EventLog, useValue: log },
        { provide: EventStore, useValue: new EventStore(log, types, clock) },
        {
          provide: ReadModels,
          inject: [EventStore],
          useFactory: (store: EventStore) => ReadModels.open(database, store, features),
        },
        { provide: KEPT_TABLES, useValue: keptTablesOf(features) },
        Idempotency,
      ],
      exports: [Clock, Database, Locks, EventLog, EventStore, ReadModels, Idempotency, KEPT_TABLES],
    };
  }

  async onApplicationShutdown(): Promise<void> {
    await this.readModels.close();
  }
}
