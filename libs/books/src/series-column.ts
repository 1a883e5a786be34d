import { Exact } from '@plumbline/methodologies';
import { parseDecimal } from './cells';

// A value's text is nearly always its double printed to a fixed number of places, so one byte stands for the text.
const SHORTEST_FORM = 254;
const KEPT_APART = 255;
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const ZERO = 48;
const MINUS = 45;
const POINT = 46;

/** Whether two decimal texts are the same number: 1.50 and 1.5 are. */
export function isSameNumber(a: string, b: string): boolean {
  return a === b || (Number(a) === Number(b) && new Exact(a).eq(b));
}

/** One series as it is read from files: 21 bytes a value, yet each value's text comes back exactly as given. */
export class SeriesColumn {
  length = 0;
  keys = new Float64Array(16);
  values = new Float64Array(16);
  /** Where each value was read, as a line number counted through all the files. */
  origins = new Uint32Array(16);
  private forms = new Uint8Array(16);
  private readonly textsByOrigin = new Map<number, string>();
  private isAscending = true;

  constructor(readonly name: string) {}

  /** Adds a value, or returns false if the text is no decimal number. */
  add(key: number, text: string, origin: number): boolean {
    const at = this.length;
    if (at === this.keys.length) this.resize(Math.ceil(at * 1.5));
    if (!this.setPlain(at, text) && !this.setUnusual(at, text, origin)) return false;
    if (at > 0 && key <= this.key(at - 1)) this.isAscending = false;
    this.keys[at] = key;
    this.origins[at] = origin;
    this.length++;
    return true;
  }

  key(at: number): number {
    return this.keys[at] ?? NaN;
  }

  origin(at: number): number {
    return this.origins[at] ?? NaN;
  }

  text(at: number): string {
    const form = this.forms[at];
    const value = this.values[at] ?? NaN;
    if (form === KEPT_APART) return this.textsByOrigin.get(this.origin(at)) ?? '';
    return form === SHORTEST_FORM ? String(value) : value.toFixed(form);
  }

  /** Sorts by key and drops exact repeats. Two different values for one key go to `onClash`, which must throw. */
  settle(onClash: (first: number, second: number) => never): void {
    if (this.isAscending) {
      this.resize(this.length);
      return;
    }
    const order = Array.from({ length: this.length }, (_, at) => at).sort((a, b) => this.key(a) - this.key(b) || a - b);
    const kept: number[] = [];
    for (const at of order) {
      const before = kept.at(-1);
      if (before === undefined || this.key(before) !== this.key(at)) kept.push(at);
      else if (!isSameNumber(this.text(before), this.text(at))) onClash(before, at);
    }
    this.keys = Float64Array.from(kept, (at) => this.key(at));
    this.values = Float64Array.from(kept, (at) => this.values[at] ?? NaN);
    this.origins = Uint32Array.from(kept, (at) => this.origin(at));
    this.forms = Uint8Array.from(kept, (at) => this.forms[at] ?? 0);
    this.length = kept.length;
  }

  /** Up to 15 digits make an exact integer, and one division then gives the nearest double. */
  private setPlain(at: number, text: string): boolean {
    const start = text.charCodeAt(0) === MINUS ? 1 : 0;
    if (text.length - start > EXACT_DIGITS || text.length === start) return false;
    let digits = 0;
    let point = text.length;
    for (let index = start; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + code - ZERO;
      else if (code === POINT && point === text.length && index > start && index < text.length - 1) point = index;
      else return false;
    }
    const printsOtherwise = (text.charCodeAt(start) === ZERO && point > start + 1) || (start === 1 && digits === 0);
    if (printsOtherwise) return false;
    const places = Math.max(text.length - point - 1, 0);
    this.values[at] = (start === 1 ? -digits : digits) / (POWERS_OF_TEN[places] ?? NaN);
    this.forms[at] = places;
    return true;
  }

  private setUnusual(at: number, text: string, origin: number): boolean {
    const value = parseDecimal(text);
    if (value === undefined) return false;
    this.values[at] = value;
    this.forms[at] = String(value) === text ? SHORTEST_FORM : KEPT_APART;
    if (this.forms[at] === KEPT_APART) this.textsByOrigin.set(origin, detached(text));
    return true;
  }

  private resize(capacity: number): void {
    const moved = <Column extends Float64Array | Uint32Array | Uint8Array>(from: Column, to: Column): Column => {
      to.set(from.subarray(0, this.length));
      return to;
    };
    this.keys = moved(this.keys, new Float64Array(capacity));
    this.values = moved(this.values, new Float64Array(capacity));
    this.origins = moved(this.origins, new Uint32Array(capacity));
    this.forms = moved(this.forms, new Uint8Array(capacity));
  }
}

/** A slice of a string keeps the whole block that it was cut from alive; a copy does not. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}
