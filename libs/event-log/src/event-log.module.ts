import { type DynamicModule, Module, type OnApplicationShutdown } from '@nestjs/common';
import { EventBus } from '@nestjs/cqrs';
import { EventLog } from './event-log';
import { EventStore } from './event-store';
import type { Feature } from './feature';
import { Idempotency } from './idempotency';
import { Database } from './postgres/database';
import { Locks } from './postgres/locks';
import { PostgresEventLog } from './postgres/postgres-event-log';
import { ReadModels } from './projections/read-models';

/** A nudge, with no content: the event bus drops errors, so projections read the log itself. */
export class LogGrew {}

@Module({})
export class EventLogModule implements OnApplicationShutdown {
  constructor(private readonly readModels: ReadModels) {}

  /** The caller opened the database, and closes it. */
  static forRoot(database: Database, features: readonly Feature[]): DynamicModule {
    const types = features.flatMap(({ events = [] }) => events);
    return {
      module: EventLogModule,
      global: true,
      providers: [
        { provide: Database, useValue: database },
        { provide: Locks, useValue: database.locks },
        { provide: EventLog, useValue: new PostgresEventLog(database) },
        {
          provide: EventStore,
          inject: [EventLog, EventBus],
          useFactory: (log: EventLog, bus: EventBus) =>
            new EventStore(log, types, () => void bus.publish(new LogGrew())),
        },
        {
          provide: ReadModels,
          inject: [EventStore],
          useFactory: (store: EventStore) => ReadModels.open(database, store, features),
        },
        Idempotency,
      ],
      exports: [Database, Locks, EventLog, EventStore, ReadModels, Idempotency],
    };
  }

  async onApplicationShutdown(): Promise<void> {
    await this.readModels.close();
  }
}
