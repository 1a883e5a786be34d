import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { Keys } from './keys';

export class RotateKey extends Command<{ key: string }> {
  constructor(
    readonly reason: string,
    readonly isLost: boolean,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(RotateKey)
export class RotateKeyHandler implements ICommandHandler<RotateKey> {
  constructor(private readonly keys: Keys) {}

  async execute({ reason, isLost, origin }: RotateKey): Promise<{ key: string }> {
    await this.keys.rotate(reason, isLost, origin);
    return { key: (await this.keys.requireSigner()).verifier.text };
  }
}
