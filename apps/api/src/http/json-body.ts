import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { checkJson, LIMITS } from '@plumbline/books';
import { Refusal } from '@plumbline/refusal';
import type { FastifyInstance, FastifyRequest } from 'fastify';

export const REQUEST_BODY = 'the request body';

const texts = new WeakMap<FastifyRequest, string>();

/** A body meets the same checks as a file: its faults are named by line, and deep nesting is refused unparsed. */
export function readJsonBodies(fastify: FastifyInstance): void {
  // No body is an empty one, so that what it lacks is named.
  fastify.addHook('preValidation', (request, _, done) => {
    request.body ??= {};
    done();
  });
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser(
    'application/json',
    { parseAs: 'string', bodyLimit: LIMITS.definitionBytes },
    (request, body, done) => {
      const text = String(body).replace(/^\uFEFF/, '');
      texts.set(request, text);
      try {
        if (text !== '' && checkJson(REQUEST_BODY, text).type !== 'object') {
          throw new Refusal('invalid', `${REQUEST_BODY} must be a JSON object`);
        }
      } catch (error) {
        done(error as Error);
        return;
      }
      done(null, text === '' ? undefined : JSON.parse(text));
    },
  );
}

/** The JSON body as it was sent. */
export const BodyText = createParamDecorator(
  (_: unknown, context: ExecutionContext): string =>
    texts.get(context.switchToHttp().getRequest<FastifyRequest>()) ?? '',
);
