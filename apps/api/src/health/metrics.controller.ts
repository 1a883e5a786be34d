import { Controller, Get, Header } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import { Public } from '../http/access.guard';
import { Metrics } from './metrics';

@ApiTags('Health')
@Controller()
export class MetricsController {
  constructor(private readonly metrics: Metrics) {}

  @Get('metrics')
  @Public()
  @Header('content-type', 'text/plain; version=0.0.4; charset=utf-8')
  @ApiOperation({ summary: 'Metrics, for Prometheus' })
  @ApiProduces('text/plain')
  @ApiOkResponse({ type: String })
  readMetrics(): Promise<string> {
    return this.metrics.text();
  }
}
