// The baseline of a back-test: a process that only reads a book's files and splits them into fields.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const [folder = '.'] = process.argv.slice(2);
let fields = 0;
for (const name of readdirSync(folder).filter((each) => each.endsWith('.csv'))) {
  for (const line of readFileSync(join(folder, name), 'utf8').split('\n')) fields += line.split(',').length;
}
console.log(fields);
