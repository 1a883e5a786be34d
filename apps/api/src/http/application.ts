import { randomUUID } from 'node:crypto';
import rateLimit from '@fastify/rate-limit';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { Refusal } from '@plumbline/refusal';
import type { FastifyReply } from 'fastify';
import { readJsonBodies } from './json-body';
import { createLogger, type LogLevel, logRequests, nestLogger } from './logging';
import { acceptOctets } from './octets';
import { sendProblem } from './problem';
import { acceptUploads } from './uploads';

const RATE_WINDOW_SECONDS = 10;

export async function createApplication(
  module: DynamicModule,
  logLevel: LogLevel,
  requestsPerWindow: number = 5000,
): Promise<NestFastifyApplication> {
  const logger = createLogger(logLevel);
  const adapter = new FastifyAdapter({
    genReqId: () => randomUUID(),
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) => sendProblem(reply, error),
  });
  const app = await NestFactory.create<NestFastifyApplication>(module, adapter, {
    logger: nestLogger(logger),
    bodyParser: false,
    abortOnError: false,
  });
  const fastify = adapter.getInstance();
  logRequests(fastify, logger);
  await fastify.register(rateLimit, {
    max: requestsPerWindow,
    timeWindow: RATE_WINDOW_SECONDS * 1000,
    allowList: ({ url }) => url.startsWith('/health/'),
    errorResponseBuilder: () =>
      new Refusal(
        'too-many-requests',
        `one address may send at most ${requestsPerWindow} requests in ${RATE_WINDOW_SECONDS} seconds`,
      ),
  });
  readJsonBodies(fastify);
  acceptUploads(fastify);
  acceptOctets(fastify);
  return app;
}
