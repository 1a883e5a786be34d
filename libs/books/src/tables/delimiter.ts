export const DELIMITERS: Readonly<Record<string, string>> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
};

const LINES_TRIED = 200;

/**
 * The delimiter that a `sep=` line names, or else the one that cuts the first lines into the most cells with no other
 * delimiter left in them. A comma left in a cell does not count against one, as it may be part of a number.
 */
export function delimiterOf(text: string): string {
  const named = /^\s*"?sep=([,;\t|])/i.exec(text)?.[1];
  if (named) return named;
  const lines = text.replace(/"[^"]*"/g, 'x').split('\n', LINES_TRIED);
  const score = (delimiter: string): number =>
    lines
      .map((line) => line.split(delimiter))
      .filter((cells) => cells.length > 1)
      .reduce((total, cells) => total + cells.filter((cell) => !/[;\t|]/.test(cell.trim())).length, 0);
  const best = ['\t', ';', '|', ','].reduce((leader, each) => (score(each) > score(leader) ? each : leader));
  return score(best) > 0 ? best : ',';
}
