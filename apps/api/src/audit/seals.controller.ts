import { Body, Controller, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ListKeys, ReadCheckpoint, RotateKey, VerifyPlatform } from '@plumbline/audit';
import type { Page } from '@plumbline/event-log';
import type { FastifyRequest } from 'fastify';
import { PUBLIC_READERS } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, MomentQuery, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import {
  NewKey,
  PublicKey,
  RotationRequest,
  SignedCheckpoint,
  VerificationAnswer,
  VerificationRequest,
} from './seals.dto';

@ApiTags('Seals')
@Controller('v1')
export class SealsController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
  ) {}

  @ReadRoute('keys', 'List the public keys, oldest first', PageOf(PublicKey), PUBLIC_READERS)
  listKeys(@Query() query: PageQuery): Promise<Known<Page<PublicKey>>> {
    return this.reads.at(query, (knownAt) => new ListKeys(query, knownAt));
  }

  @CommandRoute('keys', 'Replace the signing key', NewKey, ['operator'])
  rotate(@Req() request: FastifyRequest, @Body() body: RotationRequest): Promise<NewKey> {
    return this.commands.run(
      request,
      { command: 'rotate-key', body },
      (origin) => new RotateKey(body.reason, body.lost ?? false, origin),
    );
  }

  @ReadRoute('checkpoint', 'Read the newest signed checkpoint', SignedCheckpoint, PUBLIC_READERS)
  readCheckpoint(@Query() query: MomentQuery): Promise<Known<SignedCheckpoint>> {
    return this.reads.at(query, (knownAt) => new ReadCheckpoint(knownAt));
  }

  @CommandRoute('verifications', 'Check the seals, the projections and every published level', VerificationAnswer, [
    'auditor',
    'oversight',
  ])
  verify(@Req() request: FastifyRequest, @Body() body: VerificationRequest): Promise<VerificationAnswer> {
    return this.commands.run(request, { command: 'verify', body }, (_, progress) => new VerifyPlatform(body, progress));
  }
}
