import { keyText, MarketData } from '../src/market-data/market-data';
import { scratchFolder, sourcesOf } from './files';

const folder = scratchFolder();

/** All that a file holds, with numbers as numbers. */
export async function read(content, options = {}) {
  const data = await MarketData.read(sourcesOf({ file: content }, folder), undefined, options);
  const values = Object.entries(data.series).flatMap(([kind, { columns }]) =>
    [...columns.values()].flatMap((column) =>
      Array.from(column.keys, (key, at) => `${keyText(kind, key)} ${column.name} ${column.values[at]}`),
    ),
  );
  const records = [...data.records.values()].flatMap(({ byKey }) =>
    [...byKey.values()].map(({ fields }) =>
      Object.entries(fields)
        .map(([name, text]) => `${name}=${Number.isNaN(Number(text)) ? text : Number(text)}`)
        .join(' '),
    ),
  );
  return [...values, ...records].sort();
}
