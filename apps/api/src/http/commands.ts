import { applyDecorators, HttpCode, Injectable, Logger, Post, type Type, UseInterceptors } from '@nestjs/common';
import { type Command, CommandBus } from '@nestjs/cqrs';
import { ApiHeader, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import type { Role } from '@plumbline/access';
import { Sealer } from '@plumbline/audit';
import { Idempotency, type Origin, type Progress } from '@plumbline/event-log';
import { GovernanceProcessManager } from '@plumbline/governance';
import { Refusal } from '@plumbline/refusal';
import type { FastifyRequest } from 'fastify';
import { Allow, signedInUser } from './access.guard';
import { ApiProblems } from './openapi';
import { ProgressInterceptor, progressOf } from './progress.interceptor';

export function CommandRoute(path: string, summary: string, answer: Type, roles: readonly Role[]): MethodDecorator {
  return applyDecorators(
    Post(path),
    HttpCode(200),
    Allow(...roles),
    UseInterceptors(ProgressInterceptor),
    ApiOperation({ summary }),
    ApiHeader({ name: 'Idempotency-Key', required: false, description: 'A retry with this key gets the first answer' }),
    ApiOkResponse({ type: answer }),
    ApiProblems(),
  );
}

/** Sends a request's command to its handler, in the name of the person who made it, once for each idempotency key. */
@Injectable()
export class Commands {
  private readonly logger = new Logger(Commands.name);

  constructor(
    private readonly bus: CommandBus,
    private readonly idempotency: Idempotency,
    private readonly processManager: GovernanceProcessManager,
    private readonly sealer: Sealer,
  ) {}

  async run<Answer>(
    request: FastifyRequest,
    { command, body }: { readonly command: string; readonly body: unknown },
    build: (origin: Origin, progress: Progress) => Command<Answer>,
  ): Promise<Answer> {
    const user = signedInUser(request);
    if (!user) throw new RangeError('A command route cannot be public');
    const key = request.headers['idempotency-key'];
    if (key !== undefined && (typeof key !== 'string' || !/^.{1,255}$/.test(key))) {
      throw new Refusal('invalid', 'an Idempotency-Key must have 1 to 255 characters');
    }
    const progress = progressOf(request);
    progress('Starting');
    const answer = await this.idempotency.once({ actor: user.name, command, key, body }, (origin) =>
      this.bus.execute(build(origin, progress)),
    );
    // The command is done whatever happens here, and the worker tries again what fails.
    progress('Looking for restatements and rebalances');
    await this.processManager
      .run()
      .catch((error: unknown) => this.logger.error({ err: error, msg: 'the governance process manager failed' }));
    await this.sealer.seal().catch((error: unknown) => this.logger.error({ err: error, msg: 'sealing failed' }));
    return answer;
  }
}
