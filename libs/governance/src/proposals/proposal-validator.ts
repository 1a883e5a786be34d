import { Injectable } from '@nestjs/common';
import { MarketData, parseDecimal, recordsIn } from '@plumbline/books';
import { isoDate, monthEnd, parseDay, parseInstant, toDay, yearOf } from '@plumbline/calendar';
import { cessationDay, keyDatesIn, launchDay, type ResolvedRules, type Terms, tickersOf } from '@plumbline/engine';
import { Runs } from '@plumbline/indexes';
import { BOND_EVENT_TYPES, methodologyOf } from '@plumbline/methodologies';
import { listed, quoted, Refusal } from '@plumbline/refusal';
import type { GovernanceState } from './governance-state';
import { Amendments } from './kinds/amendments';
import { validateHoldingsOverride } from './kinds/holdings-override';
import { type Detail, DETAILS, type ProposalRequest } from './proposal-request';

const invalid = (reason: string): Refusal => new Refusal('invalid', reason);

/** Turns a request into terms, or refuses it. Terms are vetted again before the deciding vote, as the index moves on. */
@Injectable()
export class ProposalValidator {
  constructor(
    private readonly runs: Runs,
    private readonly amendments: Amendments,
  ) {}

  async termsOf(governance: GovernanceState, request: ProposalRequest, proposer: string): Promise<Terms> {
    requireDetails(request);
    const { kind, date, series = '', value = '', id = '', targets = [], to = '', until = '' } = request;
    const terms = await (async (): Promise<Terms> => {
      switch (kind) {
        case 'launch':
        case 'cease':
          return { kind, date };
        case 'estimate':
          return { kind, date, series, value };
        case 'disregard':
          return { kind, date, series };
        case 'level':
          return { kind, date, value, ticker: tickerFor(governance, request) };
        case 'exclude':
        case 'include':
        case 'weights':
          return { kind, date, targets, ticker: tickerFor(governance, request) };
        case 'event-treatment': {
          const data = await MarketData.ofRecords('the treatment', ['date', 'id', 'type'], request.events ?? []);
          if (data.files[0]?.kind !== 'corporate-events') throw invalid('a treatment must hold corporate events');
          return { kind, date, id, events: recordsIn(data, 'corporate-events').map(({ fields }) => fields) };
        }
        case 'postpone':
          return { kind, date, to };
        case 'delay':
          return { kind, date, until, owner: proposer };
        case 'methodology':
          return {
            kind,
            date,
            definition: this.amendments.parse(request.definition),
            isMaterial: request.material ?? false,
          };
      }
    })();
    await this.validate(governance, terms);
    return terms;
  }

  async validate(governance: GovernanceState, terms: Terms): Promise<void> {
    const { index, rules, knownAt, lastPublished = '' } = governance;
    const { baseDate } = rules.definition;
    const day = toDay(terms.date);
    if (terms.date < baseDate) throw invalid(`${terms.date} is before the base date of ${index}, ${baseDate}`);
    if (day > cessationDay(rules) && terms.kind !== 'cease')
      throw invalid(`${index} ceases on ${isoDate(cessationDay(rules))}`);
    const { resolved } = await this.runs.resolveRules(rules, { knownAt });
    const { context, inputs } = resolved.on(day);

    switch (terms.kind) {
      case 'launch':
        if (launchDay(rules) < Infinity)
          throw new Refusal('conflict', `${index} is already launched, from ${isoDate(launchDay(rules))}`);
        return;
      case 'cease':
        if (terms.date < lastPublished)
          throw invalid(`${index} is published to ${lastPublished}, and cannot cease before that: users need notice`);
        return;
      case 'delay':
        if (terms.date <= lastPublished) throw invalid(`${index} is already published to ${lastPublished}`);
        if ((parseDay(terms.until) ?? parseInstant(terms.until)) === undefined)
          throw invalid('until must be a date, or an instant with its zone');
        return;
      case 'estimate':
      case 'disregard':
        if (![...inputs.prices, ...(inputs.rates ?? [])].includes(terms.series))
          throw invalid(`${index} reads no series called ${quoted(terms.series)}`);
        if (terms.kind === 'estimate') requireNumber(terms.value, inputs.prices.includes(terms.series));
        return;
      case 'level':
        requireIndexDay(resolved, terms.date);
        requireNumber(terms.value, true);
        return;
      case 'exclude':
      case 'include':
      case 'weights':
        requireIndexDay(resolved, terms.date);
        validateHoldingsOverride(terms, context, inputs);
        return;
      case 'event-treatment': {
        if (!methodologyOf(context.definition).reference)
          throw invalid(`${index} holds no securities, so it has no corporate events`);
        if (![...inputs.prices, ...(inputs.rates ?? [])].includes(terms.id))
          throw invalid(`${quoted(terms.id)} is no security of ${index}`);
        const isBond = context.facts.bonds.of(terms.id).length > 0;
        const stray = terms.events.find(
          ({ id, date, type }) =>
            id !== terms.id || date !== terms.date || BOND_EVENT_TYPES.some((each) => each === type) !== isBond,
        );
        if (stray)
          throw invalid(
            `the ${stray.type ?? ''} of ${stray.id ?? ''} on ${stray.date ?? ''} is no treatment of ${terms.id} on ${terms.date}`,
          );
        return;
      }
      case 'postpone':
        requirePostponable(resolved, terms);
        return;
      case 'methodology':
        await this.amendments.validate(governance, terms);
        return;
      case 'rebalance':
        return;
    }
  }
}

function requireDetails(request: ProposalRequest): void {
  const [needed, allowed = []] = DETAILS[request.kind];
  const missing = needed.filter((detail) => request[detail] === undefined);
  if (missing.length > 0) throw invalid(`a proposal of the kind ${request.kind} needs ${listed(missing)}`);
  const all = new Set<Detail>(Object.values(DETAILS).flatMap((lists) => lists.flatMap((list) => list ?? [])));
  const stray = [...all].filter(
    (detail) => request[detail] !== undefined && !needed.includes(detail) && !allowed.includes(detail),
  );
  if (stray.length > 0) throw invalid(`a proposal of the kind ${request.kind} takes no ${listed(stray, 'or')}`);
}

/** A family's ticker must be named, unless an exclusion is for all of them. Otherwise the first is meant. */
function tickerFor({ index, definition }: GovernanceState, { ticker, kind }: ProposalRequest): string {
  const tickers = tickersOf(definition);
  if (ticker !== undefined && tickers.includes(ticker)) return ticker;
  if (ticker !== undefined) throw invalid(`${quoted(ticker)} is no ticker of ${index}; it has ${listed(tickers)}`);
  if (!methodologyOf(definition).isFamily || tickers.length === 1) return tickers[0] ?? index;
  if (kind === 'exclude') return index;
  throw invalid(`name one of the tickers of ${index}: ${listed(tickers, 'or')}`);
}

function requireNumber(text: string, mustBePositive: boolean): void {
  const value = parseDecimal(text);
  if (value === undefined || (mustBePositive && value <= 0))
    throw invalid(`${quoted(text)} is not a decimal number${mustBePositive ? ' above zero' : ''}`);
}

function requireIndexDay(resolved: ResolvedRules, date: string): void {
  if (resolved.next(toDay(date) - 1) !== toDay(date)) throw invalid(`${date} is not an index day`);
}

function requirePostponable(resolved: ResolvedRules, { date, to }: Terms & { readonly kind: 'postpone' }): void {
  const day = toDay(date);
  const { context } = resolved.on(day);
  if (methodologyOf(context.definition).rebalancesDaily)
    throw invalid('this index rebalances daily; a disruption or a delay holds a day back');
  const updates = [-1, 0, 1].flatMap((years) => keyDatesIn(context, yearOf(day) + years));
  const at = updates.findIndex(({ effective }) => effective === day);
  if (at < 0 || date === context.definition.baseDate)
    throw invalid(`no update is due to take effect on ${date}; \`plumbline key-dates\` lists them`);
  if (to <= date) throw invalid(`a rebalance can only be moved to a later date than ${date}`);
  requireIndexDay(resolved, to);
  const limit = updates[at + 1]?.reference ?? monthEnd(day, 11);
  if (toDay(to) >= limit) throw invalid(`it must take effect before the next reference date, ${isoDate(limit)}`);
}
