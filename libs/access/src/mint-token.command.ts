import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Tokens } from './tokens';

/** Replaces a user's tokens with a new one. It is apart from `ManageUser`, whose answer is stored for retries. */
export class MintToken extends Command<string> {
  constructor(
    readonly name: string,
    readonly expires: string | undefined,
  ) {
    super();
  }
}

@CommandHandler(MintToken)
export class MintTokenHandler implements ICommandHandler<MintToken> {
  constructor(private readonly tokens: Tokens) {}

  async execute({ name, expires }: MintToken): Promise<string> {
    await this.tokens.revokeAll(name);
    return this.tokens.issue(name, expires);
  }
}
