import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { METHODOLOGY_NAMES, methodologyOf, NEWEST_REVISION } from '@plumbline/methodologies';

const SOURCE = 'libs/methodologies/src';
const corrections = METHODOLOGY_NAMES.flatMap((methodology) =>
  Object.values(methodologyOf({ methodology }).corrections).map((correction) => ({ methodology, ...correction })),
);

it('registers every folder that holds a methodology', () => {
  const folders = readdirSync(SOURCE).filter((name) => existsSync(`${SOURCE}/${name}/${name}.ts`));
  expect(folders.sort()).toEqual([...METHODOLOGY_NAMES].sort());
});

it('makes each correction in a revision after the first, up to the newest', () => {
  expect([...new Set(corrections.map(({ since }) => since))].sort()).toEqual(
    Array.from({ length: NEWEST_REVISION - 1 }, (_, at) => at + 2),
  );
});

it('lists in the manual exactly the corrections of each methodology', () => {
  const page = readFileSync('docs/concepts/revisions.md', 'utf8');
  const listed = [...page.matchAll(/^\| (`.+?`) +\| (.+?) +\|$/gm)].flatMap(([, names, description]) =>
    names.split(', ').map((name) => `${name.replaceAll('`', '')}: ${description}`),
  );
  expect(listed.sort()).toEqual(
    corrections.map(({ methodology, description }) => `${methodology}: ${description}`).sort(),
  );
});
