import { listed, quoted } from '@plumbline/refusal';
import type { Fractions } from './options';

const IN_32NDS = /^([1-9]\d{1,2})['’-]([0-2]\d|3[01])([0-8+])?$/;

/**
 * The eighths of a 32nd that a third digit stands for. Futures exchanges print the first decimal place of that part, so
 * they have no 4. Dealers in bonds print the eighths themselves.
 */
const EIGHTHS = { '32nds': '01235678', '256ths': '01234567' } as const;

export function mayBe32nds(cell: string): boolean {
  return IN_32NDS.test(cell);
}

/** The price as decimal text, which is exact. */
export function read32nds(cell: string, fractions: keyof typeof EIGHTHS): string | undefined {
  const [, whole, parts, last = '0'] = IN_32NDS.exec(cell) ?? [];
  const eighths = last === '+' ? 4 : EIGHTHS[fractions].indexOf(last);
  return whole === undefined || eighths < 0 ? undefined : String(Number(whole) + (8 * Number(parts) + eighths) / 256);
}

/** Whether one column's prices may be in 32nds. The Swiss set off thousands with the same apostrophe. */
export class FractionSurvey {
  private first: { readonly cell: string; readonly line: number } | undefined;
  private fitting: readonly Fractions[] = ['32nds', '256ths', 'none'];
  private like32nds = 0;
  private unlike = 0;

  see(cell: string, line: number): void {
    if (!/\d['’-]\d/.test(cell)) return;
    if (!mayBe32nds(cell)) {
      this.unlike++;
      return;
    }
    this.like32nds++;
    this.first ??= { cell, line };
    this.fitting = this.fitting.filter((each) =>
      each === 'none' ? /['’]\d{3}$/.test(cell) : read32nds(cell, each) !== undefined,
    );
  }

  /** Of figures in thousands, most could not be 32nds. One slip among many 32nds must not pass for that. */
  get doubt(): { readonly reason: string; readonly line: number } | undefined {
    if (!this.first || this.fitting.length === 0) return undefined;
    if (this.fitting.includes('none') && this.unlike * 3 >= this.like32nds) return undefined;
    const ways = this.fitting.map((each) => {
      const meaning = {
        '32nds': 'as futures are quoted',
        '256ths': 'if a third digit is eighths of a 32nd',
        none: 'if the apostrophe sets off thousands',
      }[each];
      return `--fractions ${each} (${meaning})`;
    });
    return {
      reason: `${quoted(this.first.cell)} may be a price in 32nds. Say how it is written, with ${listed(ways, 'or')}`,
      line: this.first.line,
    };
  }
}
