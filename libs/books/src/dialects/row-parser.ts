import { bare, type RowHandler } from '../tables/table';
import type { Dialect, Style } from './dialect';
import { cellIn, type Column, givesSeries, holdsNumbers, type Plan, subjectOf } from './plan';
import { type StatedUnit, unitNamed } from './units';

/** A column, with its latest cell and what that was parsed as. */
interface Slot {
  readonly column: Column;
  readonly style: Style;
  readonly isNumber: boolean;
  cell: string | undefined;
  text: string;
  unit: string | undefined;
}

/** Gives each row of a table as the rows of a layout, and notes the units that it states. */
export class RowParser {
  /** Rows of a sparse table that gave nothing. */
  emptyRows: number = 0;
  private readonly slots: readonly Slot[];
  private readonly outputs: readonly {
    readonly sources: readonly (Slot | string)[];
    readonly figures: readonly Slot[];
  }[];
  /** One for each unit of a series, and one for each figure of a record. */
  private readonly stated = new Map<string, StatedUnit>();
  private readonly subjectAt: number;
  private readonly dateAt: number;

  constructor(
    private readonly plan: Plan,
    private readonly dialect: Dialect,
    private readonly handler: RowHandler,
  ) {
    this.slots = [...dialect.styles].map(([column, style]) => ({
      column,
      style,
      isNumber: holdsNumbers(column),
      cell: undefined,
      text: '',
      unit: undefined,
    }));
    const byColumn = new Map(this.slots.map((slot) => [slot.column, slot]));
    this.outputs = plan.templates.map((template) => {
      const sources = template.map((source) => (typeof source === 'string' ? source : (byColumn.get(source) ?? '')));
      return {
        sources,
        figures: sources.filter((source) => typeof source !== 'string').filter(({ isNumber }) => isNumber),
      };
    });
    this.subjectAt = plan.fields.indexOf(subjectOf(plan.kind));
    this.dateAt = plan.fields.findIndex((field) => field === 'date' || field === 'time');
  }

  get units(): StatedUnit[] {
    return [...this.stated.values()];
  }

  readonly parse = (cells: readonly string[], line: number): void => {
    for (const slot of this.slots) {
      // Most cells of a date or a name repeat the one above.
      const cell = cellIn(cells, slot.column);
      if (cell === slot.cell) continue;
      if (slot.isNumber)
        ({ number: slot.text, unit: slot.unit } = this.dialect.figure(cell, slot.column, slot.style, line));
      else slot.text = this.dialect.text(cell, slot.column, slot.style, line);
      slot.cell = cell;
    }
    const { currency, isSparse } = this.plan;
    if (isSparse && this.slots.every(({ isNumber, text }) => !isNumber || text === '')) this.emptyRows++;
    const unitOfRow = currency && unitNamed(bare(cells[currency.at] ?? ''));
    for (const { sources, figures } of this.outputs) {
      if (isSparse && figures.every(({ text }) => text === '')) continue;
      const row = sources.map((source) => (typeof source === 'string' ? source : source.text));
      this.handler.row(row, line);
      for (const figure of figures) {
        const unit = figure.unit ?? (figure.column.holds === 'price' ? unitOfRow : undefined);
        if (unit !== undefined && figure.text !== '') this.note(unit, figure, row, line);
      }
    }
  };

  private note(unit: string, slot: Slot, row: readonly string[], line: number): void {
    const { field, heading, unit: unitOfHeading } = slot.column;
    const [subject = '', date = ''] = [row[this.subjectAt], row[this.dateAt]?.slice(0, 'YYYY-MM-DD'.length)];
    const key = `${givesSeries(this.plan) ? subject : line}\t${field}\t${unit}`;
    const stated = this.stated.get(key) ?? {
      ...{ unit, subject, field, line, column: heading, number: slot.text },
      ...{ isInCell: slot.unit !== unitOfHeading, from: date, to: date, count: 0 },
    };
    if (stated.count++ === 0) this.stated.set(key, stated);
    if (date < stated.from) stated.from = date;
    if (date > stated.to) stated.to = date;
  }
}
