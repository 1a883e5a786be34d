import { isoDate } from '@plumbline/calendar';
import type { Decimal } from 'decimal.js';
import type { Reading } from './facts';
import type { Recorded } from './recorded';
import { decimalText } from './rounding';

interface Named {
  readonly symbol: string;
  readonly label: string;
  readonly value: string;
}

export type Cell = string | number | undefined;

export type TraceEntry =
  | ({ readonly kind: 'parameter' | 'previous' } & Named)
  | ({ readonly kind: 'input'; readonly series: string; readonly date: string } & Named & Recorded)
  | ({ readonly kind: 'step'; readonly formula: string; readonly working: string } & Named)
  | { readonly kind: 'limit'; readonly label: string; readonly value: string; readonly bound: boolean }
  | ({ readonly kind: 'fact'; readonly label: string } & Recorded)
  | { readonly kind: 'note'; readonly label: string }
  | {
      readonly kind: 'rule';
      readonly label: string;
      /** Absent for a step that is no test. */
      readonly passed?: boolean;
      readonly detail: string;
      readonly position?: number;
    }
  | {
      readonly kind: 'table';
      readonly label: string;
      /** A column named `position` holds log positions. */
      readonly columns: readonly string[];
      readonly rows: readonly (readonly string[])[];
    };

/** Something unusual about a level, shown wherever the level is. */
export interface Flag {
  readonly name: string;
  readonly note: string;
  /** By default, every ticker of the index. */
  readonly ticker?: string;
}

/** What is being explained. */
export interface Focus {
  readonly ticker: string;
  /** A security whose selection and weight are to be traced rule by rule. */
  readonly id?: string;
}

/**
 * The record that a calculation keeps of itself. Values pass through it on their way into the next formula, so an
 * explanation cannot differ from the calculation. Without a focus it keeps only the flags.
 */
export class Trace {
  private readonly symbols = new Map<string, string>();

  constructor(
    readonly focus?: Focus,
    private readonly kept: { entries: TraceEntry[]; flags: Map<string, Flag> } = { entries: [], flags: new Map() },
    private readonly ticker?: string,
  ) {}

  get entries(): TraceEntry[] {
    return this.kept.entries;
  }

  get flags(): Flag[] {
    return [...this.kept.flags.values()];
  }

  /** For one ticker of a family: its flags are that ticker's, and its entries are kept only if that is the focus. */
  of(ticker: string): Trace {
    return new Trace(this.focus?.ticker === ticker ? this.focus : undefined, this.kept, ticker);
  }

  parameter<Value extends Decimal.Value>(symbol: string, label: string, value: Value): Value {
    if (this.focus) this.entries.push({ kind: 'parameter', ...this.name(symbol, label, value) });
    return value;
  }

  /** A value from the previous index day's official state. */
  previous<Value extends Decimal.Value>(symbol: string, label: string, value: Value): Value {
    if (this.focus) this.entries.push({ kind: 'previous', ...this.name(symbol, label, value) });
    return value;
  }

  input(symbol: string, label: string, { series, day, value, position }: Reading): number {
    if (this.focus) {
      this.entries.push({ kind: 'input', ...this.name(symbol, label, value), series, date: isoDate(day), position });
    }
    return value;
  }

  /** An intermediate value. The formula names earlier symbols in braces: `{P(t)} / {P(t-1)} − 1`. */
  step<Value extends Decimal.Value>(symbol: string, label: string, template: string, value: Value): Value {
    if (this.focus) {
      const formula = template.replace(/[{}]/g, '');
      const working = template.replace(/\{(.+?)\}/g, (_, operand: string) => this.operand(operand));
      this.entries.push({ kind: 'step', ...this.name(symbol, label, value), formula, working });
    }
    return value;
  }

  limit(label: string, value: Decimal.Value, bound: boolean): void {
    if (this.focus) this.entries.push({ kind: 'limit', label, value: decimalText(value), bound });
  }

  /** A recorded fact that is not a number, such as a disruption. */
  fact(label: string, { position }: Recorded): void {
    if (this.focus) this.entries.push({ kind: 'fact', label, position });
  }

  note(label: string): void {
    if (this.focus) this.entries.push({ kind: 'note', label });
  }

  table(label: string, columns: readonly string[], rows: () => readonly (readonly Cell[])[]): void {
    if (!this.focus) return;
    const text = (cell: Cell): string => (typeof cell === 'number' ? decimalText(cell) : (cell ?? ''));
    this.entries.push({ kind: 'table', label, columns, rows: rows().map((row) => row.map(text)) });
  }

  /** One rule, as it was applied to one security. */
  rule(id: string, label: string, passed: boolean | undefined, detail: () => string, from?: Recorded): void {
    if (this.focus?.id === id)
      this.entries.push({ kind: 'rule', label, passed, detail: detail(), position: from?.position });
  }

  flag(name: string, note: string, ticker: string | undefined = this.ticker): void {
    this.kept.flags.set(`${ticker ?? ''} ${note}`, { name, note, ticker });
  }

  private name(symbol: string, label: string, value: Decimal.Value): Named {
    const text = decimalText(value);
    this.symbols.set(symbol, text);
    return { symbol, label, value: text };
  }

  private operand(symbol: string): string {
    const text = this.symbols.get(symbol);
    if (text === undefined) throw new RangeError(`A formula uses ${symbol} before it has a value`);
    return text.startsWith('-') ? `(${text})` : text;
  }
}
