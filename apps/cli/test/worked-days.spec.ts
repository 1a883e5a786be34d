import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readBook, writeBook } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { backtest } from '@plumbline/engine';
import { definitionSchema, METHODOLOGY_NAMES, methodologyOf } from '@plumbline/methodologies';
import { z } from 'zod';

const PAGES = 'docs/methodologies';

const scratch = mkdtempSync(join(tmpdir(), 'worked-days-'));
afterAll(() => rmSync(scratch, { recursive: true }));

describe.each(METHODOLOGY_NAMES)('the page of %s', (name) => {
  it('is linked from the list of methodologies', () => {
    expect(readPage('README')).toContain(`(${name}.md)`);
  });

  it('has one row for each parameter, with its meaning and unit', () => {
    const rows = parameterRows(sectionOf(name, 'Parameters'));
    expect(rows.map(({ parameter }) => parameter).sort()).toEqual(parameterNames(name).sort());
    expect(rows.filter(({ meaning, unit }) => !meaning || !unit)).toEqual([]);
  });

  it('works a day of that methodology to the level that the engine gives', async () => {
    const { methodologies, stated, calculated } = await workedDay(name);
    expect(methodologies).toEqual([name]);
    expect(calculated).toEqual(stated);
  });
});

it('works a day of the divisor method to the levels that the engine gives', async () => {
  const { stated, calculated } = await workedDay('divisor');
  expect(calculated).toEqual(stated);
});

it("gives the JSON Schema each parameter's meaning and unit, as its page has them", () => {
  const file = 'libs/methodologies/src/parameter-descriptions.json';
  const plain = (text) => text.replace(/\[(.+?)\]\(.+?\)/g, '$1').replace(/`|\*\*|\.$/g, '');
  const describe = ({ parameter, meaning, unit }) => [
    parameter,
    `${plain(meaning)}. Unit: ${plain(unit).replace(/^./, (first) => first.toLowerCase())}.`,
  ];
  const expected = Object.fromEntries(
    METHODOLOGY_NAMES.map((name) => [
      name,
      Object.fromEntries(parameterRows(sectionOf(name, 'Parameters')).map(describe)),
    ]),
  );
  if (process.env.UPDATE_MANUAL) writeFileSync(file, `${JSON.stringify(expected, null, 2)}\n`);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(expected);
});

it('describes every key of a definition, and every parameter at any depth, in the JSON Schema', () => {
  const undescribed = ({ properties = {}, items, anyOf = [] }, isDeep = true) => [
    ...Object.entries(properties).flatMap(([key, inner]) => [
      ...(inner.description ? [] : [key]),
      ...(isDeep ? undescribed(inner) : []),
    ]),
    ...[...(items ? [items] : []), ...anyOf].flatMap((inner) => undescribed(inner)),
  ];
  const schema = definitionSchema();
  expect(schema.allOf).toHaveLength(METHODOLOGY_NAMES.length);
  expect([
    ...undescribed(schema, false),
    ...schema.allOf.flatMap(({ then }) => undescribed(then.properties.parameters)),
  ]).toEqual([]);
});

function readPage(name) {
  return readFileSync(join(PAGES, `${name}.md`), 'utf8');
}

function sectionOf(name, heading) {
  const section = readPage(name)
    .split(/^## /m)
    .find((each) => each.startsWith(`${heading}\n`));
  if (!section) throw new Error(`${name}.md has no section "## ${heading}"`);
  return section;
}

function parameterRows(section) {
  return [...section.matchAll(/^\| `([^`]+)` *\|([^|]*)\|([^|]*)\|/gm)].map(([, parameter, meaning, unit]) => ({
    parameter,
    meaning: meaning.trim(),
    unit: unit.trim(),
  }));
}

function parameterNames(name) {
  const schema = methodologyOf({ methodology: name }).definition.parameters;
  return [...new Set(keysOf(z.toJSONSchema(schema, { io: 'input' })))];
}

/** Every key at any depth, as `windows.halfLife`, through lists and alternatives. */
function keysOf({ properties = {}, items, anyOf = [], oneOf = [] }) {
  return [
    ...Object.entries(properties).flatMap(([key, inner]) => [key, ...keysOf(inner).map((each) => `${key}.${each}`)]),
    ...[...(items ? [items] : []), ...anyOf, ...oneOf].flatMap(keysOf),
  ];
}

/** The levels that a page states, and all those that the engine gives on its inputs after the base date. */
async function workedDay(name) {
  const section = sectionOf(name, 'A worked day');
  const sentences = section.replace(/\s+/g, ' ').matchAll(/The level of (\S+) on (\S+) is \*\*([\d.]+)\*\*/g);
  const stated = [...sentences].map(([, ticker, date, level]) => ({ ticker, date, level }));
  if (stated.length === 0) throw new Error(`${name}.md has no sentence "The level of TICKER on DATE is **LEVEL**"`);

  const { catalogue, facts } = await readBook(await bookOf(name, section));
  const results = [...backtest(catalogue, facts)];
  expect(results.flatMap(({ stop }) => stop ?? [])).toEqual([]);
  const calculated = results
    .flatMap(({ days }) => days.slice(1))
    .flatMap(({ day, levels }) => levels.map(({ ticker, level }) => ({ ticker, date: isoDate(day), level })));
  return { methodologies: results.map(({ definition }) => definition.methodology), stated, calculated };
}

/** A page links to its book under `books/`, or prints each file in a fenced block below the file's name. */
async function bookOf(name, section) {
  if (section.includes(`(books/${name})`)) return join(PAGES, 'books', name);
  const blocks = [...section.matchAll(/^`([\w/.-]+)`\n\n```\w+\n(.*?)\n```$/gms)];
  const folder = join(scratch, name);
  await writeBook(folder, new Map(blocks.map(([, file, text]) => [file, [text]])));
  return folder;
}
