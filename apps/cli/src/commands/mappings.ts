import type { Mapping } from '@plumbline/books';
import type { SavedMapping } from '@plumbline/market-data';
import type { Command } from 'commander';
import { withClient } from '../connect';
import { withVendorOptions } from '../mapping-options';
import { examples, knownAtOption, type ReadOptions, withReadingOptions } from '../options';
import { printList } from '../output/list';

export function addMappings(program: Command): void {
  const mappings = program.command('mappings').summary("save the options that read a vendor's file");
  withReadingOptions(withVendorOptions(mappings.command('save')))
    .description('Saves options under a name, for `import --mapping NAME`. They replace any that had that name.')
    .argument('<name>', 'letters, digits, points, hyphens and underscores')
    .addHelpText('after', examples('mappings save exchange --map series=ISIN --column LAST --where SERIES=EQ'))
    .action(async (name: string, mapping: Mapping, command: Command) => {
      const body = { name, ...mapping };
      print(command, [await withClient(command, (client) => client.command<SavedMapping>('mappings', body))]);
    });
  mappings
    .command('remove')
    .description('Removes a mapping. What was imported with it stays.')
    .argument('<name>', 'its name')
    .action(async (name: string, _: object, command: Command) => {
      const path = `mappings/${encodeURIComponent(name)}/removal`;
      print(command, [await withClient(command, (client) => client.command<SavedMapping>(path))]);
    });
  mappings
    .command('list', { isDefault: true })
    .description('Lists the saved mappings.')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      print(command, await withClient(command, (client) => client.list<SavedMapping>('mappings', { ...options })));
    });
}

function print(command: Command, mappings: readonly SavedMapping[]): void {
  printList(command, mappings, ['name', 'options', 'actor', 'time', 'position']);
}
