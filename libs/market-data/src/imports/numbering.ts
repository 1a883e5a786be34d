/**
 * Numbers the series and the subjects of records from 1, as they first come. An import can then say which it holds to a
 * reader who may not know their names.
 */
export class Numbering {
  private readonly numbers: Map<string, number>;
  private added: string[] = [];

  constructor(names: readonly string[] = []) {
    this.numbers = new Map(names.map((name, at) => [name, at + 1]));
  }

  /** Undefined for a name that has not come yet. */
  known(name: string): number | undefined {
    return this.numbers.get(name);
  }

  numberOf(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) {
      this.numbers.set(name, (number = this.numbers.size + 1));
      this.added.push(name);
    }
    return number;
  }

  /** The names that were given a number since this was last called. */
  takeNew(): string[] {
    const { added } = this;
    this.added = [];
    return added;
  }
}

/** `runs` says how many runs a file has of each number. */
export function holdsText(runs: ReadonlyMap<number, number>): string {
  const ranges: [number, number][] = [];
  for (const number of Float64Array.from(runs.keys()).sort()) {
    for (let left = runs.get(number) ?? 0; left > 0; left--) {
      const open = ranges.at(-1);
      if (open?.[1] === number - 1) open[1] = number;
      else ranges.push([number, number]);
    }
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join();
}

/** Says how many runs a file has of a number. */
export function runsIn(holds: string): (number: number) => number {
  const ranges = holds.split(',').map((range) => range.split('-').map(Number));
  const endOf = (at: number): number => ranges[at]?.at(-1) ?? NaN;
  return (number) => {
    let [start, end] = [0, ranges.length];
    while (start < end) {
      const middle = (start + end) >>> 1;
      if (endOf(middle) < number) start = middle + 1;
      else end = middle;
    }
    while ((ranges[end]?.[0] ?? Infinity) <= number) end++;
    return end - start;
  };
}
