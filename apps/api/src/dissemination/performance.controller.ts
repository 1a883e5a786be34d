import { Controller, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiBody, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { parseDefinition } from '@plumbline/books';
import { BacktestDraft, ReadFactsheet, ReadStatistics } from '@plumbline/dissemination';
import { definitionSchema, type JsonSchema } from '@plumbline/methodologies';
import { Allow, READERS } from '../http/access.guard';
import { BodyText, REQUEST_BODY } from '../http/json-body';
import { ApiProblems } from '../http/openapi';
import { type Known, MomentQuery, ReadRoute, Reads } from '../http/reads';
import { periodOf } from '../http/validation';
import { BacktestResults, Factsheet, PerformancePath, PerformanceQuery, Statistics } from './performance.dto';

@ApiTags('Performance')
@Controller('v1')
export class PerformanceController {
  constructor(private readonly reads: Reads) {}

  @ReadRoute('statistics/:ticker', "Give a ticker's returns, volatility, drawdown and turnover, by period", Statistics)
  readStatistics(@Param() { ticker }: PerformancePath, @Query() query: PerformanceQuery): Promise<Statistics> {
    return this.reads.at(query, (knownAt) => new ReadStatistics(ticker, periodOf(query), knownAt));
  }

  @ReadRoute('factsheets/:ticker', "Give the figures of a ticker's factsheet", Factsheet)
  readFactsheet(@Param() { ticker }: PerformancePath, @Query() query: PerformanceQuery): Promise<Known<Factsheet>> {
    return this.reads.at(query, (knownAt) => new ReadFactsheet(ticker, periodOf(query), knownAt));
  }

  @Post('backtests')
  @HttpCode(200)
  @Allow(...READERS)
  @ApiOperation({ summary: 'Back-test a draft definition on the recorded data, and record nothing' })
  @ApiBody({ description: 'A definition', schema: { type: 'object' } })
  @ApiOkResponse({ type: BacktestResults })
  @ApiProblems()
  backtestDraft(@BodyText() text: string, @Query() query: MomentQuery): Promise<Known<BacktestResults>> {
    const draft = parseDefinition(REQUEST_BODY, text);
    return this.reads.at(query, (knownAt) => new BacktestDraft(draft, knownAt));
  }

  @ReadRoute('definition-schema', 'Give the JSON Schema of a definition', Object)
  readDefinitionSchema(): JsonSchema {
    return definitionSchema();
  }
}
