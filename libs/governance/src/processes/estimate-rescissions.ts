import { Injectable } from '@nestjs/common';
import { type Day, toDay } from '@plumbline/calendar';
import { decisionsOf, NO_FACTS, type Point, pointsIn, seriesColumns } from '@plumbline/engine';
import { Clock } from '@plumbline/event-log';
import { FactStore } from '@plumbline/market-data';
import { decimalText } from '@plumbline/methodologies';
import { ProposalOpened } from '../events';
import { Previews } from '../impact/previews';
import { openingOf } from '../proposals/governance-state';
import { rescissionTermsFor } from '../proposals/kinds/rescind';
import type { UnitOfWork } from '../proposals/proposal.repository';
import { Restatements } from './restatements';

/** An estimate stands in for a value that nobody had. When one is recorded, the committee is asked to use it. */
@Injectable()
export class EstimateRescissions {
  constructor(
    private readonly facts: FactStore,
    private readonly previews: Previews,
    private readonly restatements: Restatements,
    private readonly clock: Clock,
  ) {}

  /** Opens a proposal to rescind one such estimate. Returns whether it appended. */
  async open(unitOfWork: UnitOfWork): Promise<boolean> {
    const { rules, proposals, knownAt } = unitOfWork;
    for (const { proposal: id, series, date, value, position } of decisionsOf(rules, 'estimate')) {
      const rescissions = proposals.filter(({ terms }) => terms.kind === 'rescind' && terms.rescinded === id);
      if (rescissions.some(({ status }) => status === 'open')) continue;
      const recorded = await this.recorded(series, toDay(date), knownAt);
      const estimate = proposals.find((each) => each.id === id);
      if (!estimate || !recorded || recorded.position < position || recorded.value === Number(value)) continue;
      // The committee is asked once for each value.
      if (rescissions.some(({ opened }) => opened.position > recorded.position)) continue;

      const terms = rescissionTermsFor(estimate);
      const origin = await this.restatements.originOf(recorded);
      const { impact } = await this.previews.of(unitOfWork, terms);
      const reason = `${series} for ${date} is now on record as ${decimalText(recorded.value)}, at position ${recorded.position}. The estimate was ${value}.`;
      const opening = openingOf(unitOfWork, { terms, reason, proposers: [origin.actor], impact }, this.clock.today());
      await unitOfWork.append([ProposalOpened.of(opening)], origin);
      return true;
    }
    return false;
  }

  private async recorded(series: string, day: Day, knownAt: number): Promise<Point | undefined> {
    const sheet = await this.facts.complete(
      NO_FACTS,
      { series: [series], ticks: [], from: day },
      { through: day, knownAt, isReplay: true },
    );
    return pointsIn(sheet.series.get(series) ?? seriesColumns([])).find(({ key }) => key === day);
  }
}
