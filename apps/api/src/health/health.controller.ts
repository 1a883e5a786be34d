import { Controller, Get, Res, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  HealthCheck,
  type HealthCheckResult,
  HealthCheckService,
  type HealthIndicatorResult,
  HealthIndicatorService,
} from '@nestjs/terminus';
import { EventLog, lagOf, ReadModels } from '@plumbline/event-log';
import { messageOf } from '@plumbline/refusal';
import type { FastifyReply } from 'fastify';
import { Public } from '../http/access.guard';

/** Further behind than this, a read would wait noticeably for the read models. */
const TOLERATED_LAG_IN_EVENTS = 10_000;

@ApiTags('Health')
@Controller('health')
export class HealthController {
  constructor(
    private readonly health: HealthCheckService,
    private readonly indicators: HealthIndicatorService,
    private readonly log: EventLog,
    private readonly models: ReadModels,
  ) {}

  @Get('live')
  @Public()
  @HealthCheck()
  @ApiOperation({ summary: 'Whether the process answers' })
  live(): Promise<HealthCheckResult> {
    return this.health.check([]);
  }

  @Get('ready')
  @Public()
  @HealthCheck()
  @ApiOperation({ summary: 'Whether the log is reachable, and the read models follow it' })
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<unknown> {
    try {
      return await this.health.check([() => this.logHealth(), () => this.projectionHealth()]);
    } catch (error) {
      // The report is more use to a probe than the problem document that the exception would become.
      if (!(error instanceof ServiceUnavailableException)) throw error;
      void reply.status(503);
      return error.getResponse();
    }
  }

  private logHealth(): Promise<HealthIndicatorResult> {
    const check = this.indicators.check('log');
    return this.log.head().then(
      (head) => check.up({ head }),
      (error: unknown) => check.down({ message: messageOf(error) }),
    );
  }

  private projectionHealth(): Promise<HealthIndicatorResult> {
    const check = this.indicators.check('projections');
    return this.models.status().then(
      (status) => {
        const { position, failure } = status;
        const lag = lagOf(status);
        return failure || lag > TOLERATED_LAG_IN_EVENTS
          ? check.down({ position, lag, message: failure })
          : check.up({ position, lag });
      },
      (error: unknown) => check.down({ message: messageOf(error) }),
    );
  }
}
