import { randomUUID } from 'node:crypto';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import { readJsonBodies } from './json-body';
import { createLogger, type LogLevel, logRequests, nestLogger } from './logging';
import { acceptOctets } from './octets';
import { sendProblem } from './problem';
import { acceptUploads } from './uploads';

export async function createApplication(module: DynamicModule, logLevel: LogLevel): Promise<NestFastifyApplication> {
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
  readJsonBodies(fastify);
  acceptUploads(fastify);
  acceptOctets(fastify);
  return app;
}
