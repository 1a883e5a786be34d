import type { UnappliedCorrection } from '@plumbline/audit';
import type { Explanation as Calculation, Provenance, SecurityExplanation } from '@plumbline/indexes';
import type { TraceEntry } from '@plumbline/methodologies';
import { correctionLines } from './corrections';
import { printable } from './messages';
import { indented, section } from './sections';
import { alignedLines } from './table';

export interface Explanation extends Calculation {
  /** A server of an earlier release gives none. */
  readonly unappliedCorrections?: readonly UnappliedCorrection[];
}

type Entry<Kind extends TraceEntry['kind']> = TraceEntry & { readonly kind: Kind };

/** An explanation as a page to read from top to bottom, with a calculator. */
export function explanationLines(explanation: Explanation): string[] {
  const { trace, sources, flags, unappliedCorrections = [] } = explanation;
  const entries = <Kind extends TraceEntry['kind']>(kind: Kind): Entry<Kind>[] =>
    distinct(trace.filter((entry): entry is Entry<Kind> => entry.kind === kind));
  const origin = (position: number): string[] => {
    const { source = '', actor = '' } = sources.find((each) => each.position === position) ?? {};
    return [source, actor, String(position)];
  };
  const named = (kind: 'previous' | 'parameter'): string[] =>
    alignedLines(
      undefined,
      entries(kind).map(({ symbol, value, label }) => [symbol, `= ${value}`, label]),
    );

  const inputs = entries('input').map(({ symbol, value, series, date, position, label }) => [
    symbol,
    value,
    series,
    date,
    ...origin(position),
    label,
  ]);
  const facts = entries('fact').map(
    ({ label, position }) => `${label} (${origin(position).join(', ').replace(/\d+$/, 'position $&')})`,
  );
  const limits = entries('limit').map(({ label, value, bound }) => [label, value, bound ? 'BOUND' : 'not reached']);
  return [
    ...heading(explanation),
    ...section('Corrections that this level goes without', unappliedCorrections.flatMap(correctionLines)),
    ...(explanation.security ? securityLines(explanation.security) : []),
    ...section(
      'Flags',
      flags.map(({ name, note }) => `${name}: ${note}`),
    ),
    ...section('Notes', [...facts, ...entries('note').map(({ label }) => label)]),
    ...section(
      'Inputs',
      inputs.length > 0
        ? alignedLines(['symbol', 'value', 'series', 'date', 'source', 'person', 'position', 'meaning'], inputs)
        : [],
    ),
    ...section('From the previous index day', named('previous')),
    ...section('Parameters', named('parameter')),
    ...section('Calculation', trace.flatMap(calculationLines).slice(1)),
    ...section('Limits', alignedLines(undefined, limits)),
    ...section('Sources', sources.length > 0 ? sourceLines(sources) : []),
  ].map(printable);
}

function heading({ ticker, date, level, status, name, methodology, publication, ...pins }: Explanation): string[] {
  return [
    `${ticker} on ${date}: ${level} (${status})`,
    `${name}, by the methodology ${methodology} (definition ${pins.definitionVersion}, engine ${pins.engineVersion})`,
    `Published by ${publication.actor} at ${publication.time} (position ${publication.position}), from the facts known at position ${pins.inputsAt}`,
  ];
}

function securityLines({ id, weight, reasons, reviews }: SecurityExplanation): string[] {
  const ruleRow = (entry: TraceEntry): string[][] =>
    entry.kind === 'rule'
      ? [
          [
            entry.passed === undefined ? '' : entry.passed ? 'yes' : 'NO',
            entry.label,
            String(entry.position ?? ''),
            entry.detail,
          ],
        ]
      : [];
  return [
    '',
    weight === undefined
      ? `${id} is out of the index at this close.`
      : `${id} is in the index, with a weight of ${weight} at this close.`,
    ...indented(reasons),
    ...reviews.flatMap(({ date, rules }) =>
      section(
        `Review of ${date}`,
        rules.length > 0
          ? alignedLines(['met', 'rule', 'position', 'finding'], rules.flatMap(ruleRow))
          : ['It was not known then.'],
      ),
    ),
  ];
}

function calculationLines(entry: TraceEntry): string[] {
  if (entry.kind === 'table') return ['', entry.label, ...indented(alignedLines(entry.columns, entry.rows))];
  if (entry.kind !== 'step') return [];
  const sides = [...new Set([entry.formula, entry.working, entry.value])];
  const margin = ' '.repeat(entry.symbol.length);
  return ['', entry.label, ...indented(sides.map((side, at) => `${at === 0 ? entry.symbol : margin} = ${side}`))];
}

function sourceLines(sources: readonly Provenance[]): string[] {
  const rows = sources.map(({ position, source, file = '', actor, time, reason = '' }) => [
    String(position),
    source,
    file,
    actor,
    time,
    reason,
  ]);
  return alignedLines(['position', 'source', 'file', 'person', 'recorded', 'reason'], rows);
}

/** A formula that is used twice declares its operands twice. */
function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
