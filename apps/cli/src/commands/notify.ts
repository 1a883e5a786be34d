import type { RecipientOutcome } from '@plumbline/notifications';
import type { Command } from 'commander';
import { withClient } from '../connect';
import { examples } from '../options';
import { printList } from '../output/list';
import { complain, say } from '../output/messages';

export function addNotify(program: Command): void {
  program
    .command('notify')
    .summary('tell people what waits for them, by email and webhook')
    .description(
      'Sends each recipient in notifications.json what they have not been told yet. A server does this by itself.',
    )
    .option('--test <user>', 'send this user a test message instead')
    .addHelpText('after', examples('notify', 'notify --test owner'))
    .action(async ({ test }: { test?: string }, command: Command) => {
      const { recipients } = await withClient(command, (client) =>
        test === undefined
          ? client.command<{ recipients: RecipientOutcome[] }>('notifications')
          : client.command<{ recipients: RecipientOutcome[] }>('notifications/tests', { user: test }),
      );
      printList(command, recipients, ['user', 'channel', 'sent', 'failure']);
      if (recipients.length === 0) say("The data folder's notifications.json is missing, or names no recipient.");
      for (const { user, channel, failure } of recipients)
        if (failure) complain(`The ${channel} to ${user} failed: ${failure}`);
    });
}
