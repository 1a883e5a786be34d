import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { Sealer } from '@plumbline/audit';
import { Clock, lagOf, ReadModels, shared } from '@plumbline/event-log';
import { Timetable } from '@plumbline/governance';
import { JobRunner, Jobs } from '@plumbline/jobs';
import { Notifier } from '@plumbline/notifications';
import { DeliveryRunner } from '@plumbline/worker';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';

/** Counts and positions only, with no name of an index or a person, since the route needs no token. */
@Injectable()
export class Metrics implements OnModuleInit {
  private readonly registry = new Registry();

  constructor(
    private readonly http: HttpAdapterHost<FastifyAdapter>,
    private readonly models: ReadModels,
    private readonly sealer: Sealer,
    private readonly timetable: Timetable,
    private readonly jobs: Jobs,
    private readonly runner: JobRunner,
    private readonly deliveries: DeliveryRunner,
    private readonly notifier: Notifier,
    private readonly clock: Clock,
  ) {}

  onModuleInit(): void {
    const { models, jobs } = this;
    // A scrape reads every gauge at once, so these three share one answer.
    const status = shared(() => models.status());
    this.gauge('log_position', 'The last position of the log', async () => (await status()).head);
    this.gauge('projection_lag_events', 'Events that the projections have yet to apply', async () =>
      lagOf(await status()),
    );
    this.gauge('unsealed_events', 'Events that no seal covers', async () => {
      const [{ head }, seal] = [await status(), await this.sealer.latest()];
      return Math.max(head - (seal?.size ?? 0), 0);
    });
    this.gauge(
      'overdue_publications',
      'Indexes whose next level is overdue',
      async () => (await this.timetable.overdue(this.clock.now())).length,
    );
    this.gauge('workers', 'Workers that have reported lately', async () => (await jobs.queue?.workers()) ?? 0);
    this.gauge('jobs_waiting', 'Jobs that no worker has taken', async () =>
      [...((await jobs.queue?.waiting())?.values() ?? [])].reduce((sum, count) => sum + count, 0),
    );
    this.gauge(
      'failing_destinations',
      'Destinations that this worker failed to reach at its last try',
      () => this.deliveries.failing,
    );
    this.gauge('failing_recipients', 'Recipients whose notifications cannot be sent', () => this.notifier.failing());
    this.gauge('resident_memory_bytes', "This process's memory", () => process.memoryUsage.rss());
    this.countJobFailures();
    this.timeRequests();
  }

  text(): Promise<string> {
    return this.registry.metrics();
  }

  /** One that cannot be read is NaN, so that the others still tell why. */
  private gauge(name: string, help: string, read: () => number | Promise<number>): void {
    const gauge: Gauge = new Gauge({
      ...{ name: `plumbline_${name}`, help, registers: [this.registry] },
      collect: async () =>
        gauge.set(
          await Promise.resolve()
            .then(read)
            .catch(() => NaN),
        ),
    });
  }

  private countJobFailures(): void {
    const counter: Counter<'kind'> = new Counter({
      name: 'plumbline_job_failures_total',
      help: 'Attempts at jobs that failed in this process, or whose worker it found dead',
      labelNames: ['kind'],
      registers: [this.registry],
      collect: () => {
        counter.reset();
        for (const { name } of this.jobs.handlers.keys())
          counter.inc({ kind: name }, this.runner.failures.get(name) ?? 0);
      },
    });
  }

  private timeRequests(): void {
    const durations = new Histogram({
      name: 'plumbline_http_request_duration_seconds',
      help: 'Requests, by the pattern of their route',
      labelNames: ['method', 'route', 'status'],
      buckets: [0.01, 0.05, 0.25, 1, 5, 30],
      registers: [this.registry],
    });
    this.http.httpAdapter.getInstance().addHook('onResponse', ({ method, routeOptions: { url } }, reply, done) => {
      if (url?.startsWith('/v1/'))
        durations.observe({ method, route: url, status: reply.statusCode }, reply.elapsedTime / 1000);
      done();
    });
  }
}
