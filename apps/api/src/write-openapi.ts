// Prints the OpenAPI document with no database, for generating the console's types.
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { AppModule } from './app.module';
import { openApiDocument } from './http/openapi';

void NestFactory.create(AppModule, new FastifyAdapter(), { preview: true, logger: false }).then((app) =>
  process.stdout.write(JSON.stringify(openApiDocument(app))),
);
