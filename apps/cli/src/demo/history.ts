import type { ProposalSummary } from '@plumbline/governance';
import type { IndexView, LevelView, WeightView } from '@plumbline/indexes';
import type { ObservationView } from '@plumbline/market-data';
import { SIMULATED_SOURCE } from '@plumbline/simulator';
import type { Client } from '../client';

/** The demo's people are named by their roles. */
export const DEMO_USERS = {
  operator: { roles: ['operator'] },
  'committee-chair': { roles: ['committee'] },
  'committee-member-1': { roles: ['committee'] },
  'committee-member-2': { roles: ['committee'] },
  oversight: { roles: ['oversight'] },
  auditor: { roles: ['auditor'] },
  regulator: { roles: ['regulator'] },
  subscriber: { roles: ['subscriber'], indexes: ['IIBBLP', 'NXQR40', 'SPFEVCI'] },
} as const;

export type Cast = Readonly<Record<keyof typeof DEMO_USERS, Client>>;

const LAUNCH_DATE = '2025-10-01';
const DISRUPTED_DATE = '2025-12-12';
const DATE_WITHOUT_TICKS = '2025-12-18';

/** Plays the last quarter of the demo's data through the API, as its people would have. */
export class DemoHistory {
  constructor(private readonly cast: Cast) {}

  async play(): Promise<void> {
    await this.publish('2025-09-30');
    for (const index of ['NXQR40', 'SPFEVCI', 'SPFEVCID', 'IIBBLP']) {
      await this.approve(
        await this.propose(index, { kind: 'launch', date: LAUNCH_DATE, reason: 'The back-test has been reviewed' }),
      );
    }
    await this.changeTransform();
    await this.publish('2025-12-11');
    await this.estimateDuringHalt();
    for (const { id } of await this.open('IIBBLP')) await this.approve(id, 'The pro-forma follows the rules');
    await this.publish('2025-12-31');
    await this.cast.operator.command('indexes/SPFEVCI/confirmations', {
      date: DATE_WITHOUT_TICKS,
      series: 'SPTR',
      reason: 'The vendor has no ticks for the window',
    });
    await this.publish('2025-12-31');
    await this.restate();
    await this.cast.oversight.command('indexes/NXQR40/reviews', {
      findings: 'The methodology still measures what it is meant to',
    });
    await this.leaveOpen();
  }

  private async changeTransform(): Promise<void> {
    const { operator, subscriber } = this.cast;
    const { definition } = await operator.get<IndexView>('indexes/IIBBLP');
    const parameters = { ...(definition.parameters as object), transform: 'two-to-the-z' };
    const reason = 'Z squared ranks the most volatile stocks as high as the least volatile';
    const id = await this.propose('IIBBLP', {
      kind: 'methodology',
      date: '2025-10-31',
      definition: { ...definition, parameters },
      material: true,
      reason,
    });
    await subscriber.command(`consultations/${id}/comments`, { text: 'Will the turnover fall on one day?' });
    await subscriber.command(`consultations/${id}/comments`, {
      text: 'Our fund would trade over a week',
      confidential: true,
    });
    await operator.command(`consultations/${id}/replies`, { comment: 1, text: 'Yes, at the December rebalance' });
    await operator.command(`consultations/${id}/replies`, { comment: 2, text: 'Noted' });
    await this.approve(id, 'The back-test shows lower volatility under 2 to the Z');
  }

  private async estimateDuringHalt(): Promise<void> {
    const [close] = await this.cast.operator.list<LevelView>('levels', { ticker: 'NDXNQER', from: '2025-12-11' });
    const value = (Number(close?.level) * 0.994).toFixed(2);
    const reason = "Trading was halted; the estimate follows the cash market's move";
    await this.approve(
      await this.propose('NXQR40', { kind: 'estimate', series: 'NDXNQER', date: DISRUPTED_DATE, value, reason }),
    );
  }

  private async restate(): Promise<void> {
    await this.correct('SPTR', '2025-12-30', 1.004, 'The first print was wrong');
    for (const index of ['SPFEVCI', 'SPFEVCID'])
      for (const { id } of await this.open(index)) await this.approve(id, 'A second source agrees');
    await this.correct('QQQ', '2025-06-02', 1.0001, 'A rounding error of the vendor');
    for (const { id } of await this.open('IIQQQ15'))
      await this.vote(id, 'reject', 'It is small, and long outside the window');
  }

  private async leaveOpen(): Promise<void> {
    // The futures index is restated, which leaves the indexes that stand on it to be decided.
    await this.correct('NQ-2026-03', '2025-12-30', 0.997, 'The exchange corrected its settlement');
    for (const { id } of await this.open('NDXNQER')) await this.approve(id, 'The exchange has confirmed it');
    const [restatement] = await this.open('NXQR40');
    await this.cast['committee-chair'].command(`proposals/${restatement?.id ?? ''}/votes`, {
      choice: 'approve',
      reason: 'The exchange has confirmed it',
    });
    const [held] = await this.cast.operator.list<WeightView>('levels/IIBBLP/2025-12-31/weights');
    await this.propose('IIBBLP', {
      kind: 'exclude',
      date: '2026-01-09',
      targets: [{ id: held?.id }],
      reason: 'Its listing is to be suspended',
    });
  }

  private publish(to: string): Promise<unknown> {
    return this.cast.operator.command('publications', { to });
  }

  private open(index: string): Promise<ProposalSummary[]> {
    return this.cast.operator.list('proposals', { index, open: true });
  }

  private async propose(index: string, request: object): Promise<string> {
    return (await this.cast.operator.command<ProposalSummary>(`indexes/${index}/proposals`, request)).id;
  }

  private async vote(id: string, choice: string, reason: string): Promise<void> {
    for (const member of ['committee-chair', 'committee-member-1'] as const)
      await this.cast[member].command(`proposals/${id}/votes`, { choice, reason });
  }

  private async approve(id: string, reason: string = 'The preview is as expected'): Promise<void> {
    await this.vote(id, 'approve', reason);
    await this.cast.operator.command(`proposals/${id}/announcements`);
  }

  private async nudged(series: string, date: string, factor: number): Promise<string> {
    const [recorded] = await this.cast.operator.list<ObservationView>('observations', { series, from: date, to: date });
    return (Number(recorded?.value) * factor).toFixed(2);
  }

  private async correct(series: string, date: string, factor: number, reason: string): Promise<void> {
    const form = new FormData();
    form.append(
      'file',
      new Blob([`date,series,value\n${date},${series},${await this.nudged(series, date, factor)}\n`]),
      'correction.csv',
    );
    await this.cast.operator.command('imports', form, { reason, source: SIMULATED_SOURCE });
  }
}
