import { Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { ListEventsHandler } from './list-events';
import { ReadEventHandler } from './read-event';
import { ResolveMomentHandler } from './resolve-moment';
import { CreateTrail1797700000030, trailProjection, TrailRow } from './trail';

export const AUDIT: Feature = {
  projections: [trailProjection],
  entities: [TrailRow],
  migrations: [CreateTrail1797700000030],
};

@Module({ providers: [ListEventsHandler, ReadEventHandler, ResolveMomentHandler] })
export class AuditModule {}
