import type { INestApplication } from '@nestjs/common';
import { ApiResponse, DocumentBuilder, getSchemaPath, SwaggerModule } from '@nestjs/swagger';
import { Problem } from './problem';

export function ApiProblems(): MethodDecorator {
  const content = { 'application/problem+json': { schema: { $ref: getSchemaPath(Problem) } } };
  return ApiResponse({ status: 'default', description: 'A refusal or a failure', content });
}

export function publishOpenApi(app: INestApplication): void {
  const about = new DocumentBuilder()
    .setTitle('Plumbline')
    .setDescription('Administers financial indexes from an event log. Levels and prices are decimal strings.')
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'opaque' })
    .build();
  const options = { extraModels: [Problem], operationIdFactory: (_: string, method: string): string => method };
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, about, options), {
    raw: ['json'],
    jsonDocumentUrl: 'openapi.json',
    customSiteTitle: 'Plumbline API',
    swaggerOptions: { validatorUrl: null },
  });
}
