import type { User } from '@plumbline/access';
import { parseDay, parseInstant } from '@plumbline/calendar';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { withClient } from '../connect';
import { examples, globalsOf, knownAtOption, type ReadOptions } from '../options';
import { printJson, printLines, printList } from '../output/list';
import { say } from '../output/messages';

interface GrantOptions {
  readonly role: string[];
  readonly index?: string[];
  readonly subject?: string;
  readonly expires?: string;
}

const ROLES: readonly User['roles'][number][] = [
  'admin',
  'operator',
  'committee',
  'oversight',
  'auditor',
  'regulator',
  'subscriber',
];

function withGrantOptions(command: Command): Command {
  return command
    .argument('<name>', "the user's name")
    .addOption(new Option('--role <role...>', 'what the user may do').choices(ROLES).makeOptionMandatory())
    .option('--index <id...>', 'for a subscriber: the indexes that it is entitled to')
    .option('--subject <sub>', 'the claim by which single sign-on knows this person');
}

function expiresOption(): Option {
  return new Option('--expires <date|instant>', 'when the token expires (default: never)').argParser((text) => {
    if (parseDay(text) !== undefined) return `${text}T00:00:00Z`;
    if (parseInstant(text) !== undefined) return text;
    throw new InvalidArgumentError('It must be a date, or an instant with its zone.');
  });
}

const userPath = (name: string, rest: string): string => `users/${encodeURIComponent(name)}/${rest}`;

async function printToken(command: Command, path: string, body: object): Promise<void> {
  const user = await withClient(command, (client) => client.command<User & { token: string }>(path, body));
  if (globalsOf(command).json) printJson(user);
  else printLines([user.token]);
  say(`This is ${user.name}'s token. It is shown only now. To act as them, set PLUMBLINE_TOKEN to it.`);
}

export function addUsers(program: Command): void {
  const users = program
    .command('users')
    .summary('manage users and their tokens')
    .description('Manages users. It needs the role admin.');

  withGrantOptions(users.command('add'))
    .description('Adds a user, and prints the token once.')
    .addOption(expiresOption())
    .addHelpText(
      'after',
      examples(
        'users add chair --role committee',
        'users add fund-a --role subscriber --index NXQR40 --expires 2030-01-01',
      ),
    )
    .action((name: string, { role, index, ...rest }: GrantOptions, command: Command) =>
      printToken(command, 'users', { name, roles: role, indexes: index, ...rest }),
    );

  withGrantOptions(users.command('set'))
    .description("Replaces a user's roles, entitlement and subject.")
    .action(async (name: string, { role, index, subject }: GrantOptions, command: Command) => {
      const user = await withClient(command, (client) =>
        client.command<User>(userPath(name, 'grants'), { roles: role, indexes: index, subject }),
      );
      printUsers(command, [user]);
    });

  users
    .command('token')
    .description("Replaces a user's token, and prints the new one once.")
    .argument('<name>', "the user's name")
    .addOption(expiresOption())
    .action((name: string, options: object, command: Command) =>
      printToken(command, userPath(name, 'tokens'), options),
    );

  users
    .command('revoke')
    .description('Revokes a user, at once and for good.')
    .argument('<name>', "the user's name")
    .action(async (name: string, _: object, command: Command) => {
      printUsers(command, [await withClient(command, (client) => client.command<User>(userPath(name, 'revocation')))]);
    });

  users
    .command('list')
    .description('Lists the users.')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      printUsers(command, await withClient(command, (client) => client.list<User>('users', { ...options })));
    });
}

function printUsers(command: Command, users: readonly User[]): void {
  const rows = users.map(({ isRevoked, ...user }) => ({ ...user, status: isRevoked ? 'revoked' : 'active' }));
  printList(command, rows, ['name', 'roles', 'status', 'indexes', 'subject']);
}
