import { isoDate, toDay } from '@plumbline/calendar';
import { Random } from '@plumbline/simulator';
import { TestClock } from '../../../../libs/event-log/test/clock';
import { dropDatabase } from '../../../../libs/event-log/test/databases';
import { Committee } from '../committee';
import { type Json, TestPlatform } from '../harness';
import { BASE_DATE, type Family, LAST_DATE, LAUNCH_DATE } from './families';
import { Members } from './members';
import { Operator } from './operator';
import { expectCleanLevels, expectPromisesToHold } from './promises';

/** Far more than any recovery needs, so an index that uses them all is stuck. */
const MOST_ATTEMPTS = 40;

/** In days. Longer steps are fewer, so a seed is quicker and tries less. */
const LONGEST_STEP = Number(process.env.PLUMBLINE_STEP_DAYS ?? 20);

/** Ten weeks of one family's live days, in an order that the seed decides. It throws when a promise is broken. */
export async function simulate(family: Family, seed: number): Promise<void> {
  const random = new Random(seed);
  const clock = new TestClock(`${LAUNCH_DATE}T23:00:00Z`);
  // With no worker beside the requests, a seed always takes the same course.
  const api = await TestPlatform.start({ clock, isServer: false });
  const steps: string[] = [];
  try {
    const book = family.book(seed);
    const operator = new Operator(api, await api.user('colleague', ['operator']), clock, random, family, book);
    const members = new Members(api, await Committee.of(api), random, steps);
    await new Simulation(api, operator, members, random, family, steps).run();
    await expectCleanLevels(api, book, operator.spoiltSeries.has(family.rate));
    expect(await api.post('rebuilds')).toMatchObject({ differences: [] });
  } catch (error) {
    error.message += `\n\nAfter these steps:\n${steps.join('\n')}`;
    throw error;
  } finally {
    await api.stop();
    await dropDatabase(api.databaseUrl);
  }
}

class Simulation {
  /** As they stood after the last step. */
  private indexes: Json[] = [];

  constructor(
    private readonly api: TestPlatform,
    private readonly operator: Operator,
    private readonly members: Members,
    private readonly random: Random,
    private readonly family: Family,
    private readonly steps: string[],
  ) {}

  async run(): Promise<void> {
    const { api, operator, members, random, family } = this;
    await operator.load();
    this.indexes = await api.list('indexes');
    for (const { id } of this.indexes) await members.enact(id, { kind: 'launch', date: LAUNCH_DATE });
    await this.publish();

    while (operator.today < LAST_DATE) {
      const holding = await this.holding();
      const series = family.rate && random.chance(0.25) ? family.rate : holding.id;
      const name = this.oneOf(Object.keys(this.actions(holding)));
      this.steps.push(`${operator.today} ${name} ${holding.id}`);
      await this.actions(holding)[name]();
      if (random.chance(0.4)) await members.decideOpen(0.4);
      if (random.chance(0.8))
        await operator.advance(1 + random.below(LONGEST_STEP), random.chance(0.7) ? series : undefined);
      if (random.chance(0.8)) await this.publish();
      await this.check();
    }
    this.steps.push('recovery');
    await this.recover();
    await this.check();
  }

  private actions(holding: Json): Record<string, () => unknown> {
    const { operator, members, family } = this;
    const { id, definition } = holding;
    return {
      miscorrect: () => operator.miscorrect(id),
      misreport: () => operator.misreport(id, definition.calendar),
      ...(definition.methodology === 'factor-tilt' && { inventSplit: () => operator.inventSplit(id) }),
      mistypeDate: () => operator.mistypeDate(id),
      undo: () => operator.slips.length > 0 && operator.undo(this.oneOf(operator.slips)),
      deliverLate: () => operator.deliverLate(),
      override: () => this.override(holding),
      amend: () => {
        const parameters = { ...definition.parameters, ...this.oneOf(family.amendments) };
        const date = isoDate(toDay(operator.today) + this.oneOf([-2, 1, 3, 4000]));
        return this.misjudge(holding, { kind: 'methodology', date, definition: { ...definition, parameters } });
      },
      rescind: () => members.mistakes.length > 0 && members.rescind(this.oneOf(members.mistakes)),
    };
  }

  private override(holding: Json): Promise<void> {
    const { ticker, date, level, id, price } = holding;
    const targets = this.family.holdings === 'exclude' ? [{ id }] : [{ id, weight: 0.25 }];
    const request = this.oneOf([
      { kind: 'estimate', series: id, value: (Number(price) * 1.04).toFixed(4) },
      { kind: 'disregard', series: id },
      { kind: 'level', ticker, value: (Number(level) * 1.01).toFixed(2) },
      { kind: this.family.holdings, ticker, targets },
      { kind: 'cease', date: this.operator.today },
    ]);
    return this.misjudge(holding, { date, ...request });
  }

  private misjudge({ index }: Json, request: Json): Promise<void> {
    this.steps.push(`  ${request.kind} ${request.date}`);
    return this.members.misjudge(index, request);
  }

  /** Publishes, and does what each waiting index says that it waits for. */
  private async publish(): Promise<void> {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const isHeld = ({ status, reason }: Json) => status === 'waiting' && /operator|committee/.test(reason);
      const { index, reason } = (await this.api.publish()).find(isHeld) ?? {};
      if (!index) return;
      this.steps.push(`  ${index} waits for ${reason}`);
      if (/operator/.test(reason))
        await this.operator.release(index, (await this.api.get(`indexes/${index}`)).nextDate, reason);
      else expect([reason, await this.members.decideOpen()]).not.toEqual([reason, 0]);
    }
    await this.failAsStuck();
  }

  /** Undoes every slip, rescinds every wrong decision, and approves every restatement. */
  private async recover(): Promise<void> {
    const { operator, members } = this;
    await operator.undoAll();
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      await members.decideOpen();
      for (const mistake of [...members.mistakes]) await members.rescind(mistake);
      await this.publish();
      if (members.mistakes.length + (await members.decideOpen()) === 0) return;
    }
    await this.failAsStuck();
  }

  private async check(): Promise<void> {
    this.indexes = await this.api.list('indexes');
    await expectPromisesToHold(this.api, this.operator, this.members, this.indexes);
  }

  /** One holding at a recent close of one ticker, of the index that the others stand on. */
  private async holding(): Promise<Json> {
    const [{ id: index, tickers, definition }] = this.indexes;
    for (const ticker of [this.oneOf(tickers), ...tickers]) {
      const levels = (await this.api.list('levels', { ticker })).filter(({ date }) => date > BASE_DATE);
      for (const { date, level } of [this.oneOf(levels.slice(-3)), levels[0]]) {
        const held = (await this.api.list(`levels/${ticker}/${date}/weights`)).filter(({ id }) => id !== 'CASH');
        if (held.length > 0) return { ...this.oneOf(held), index, definition, ticker, date, level };
      }
    }
    throw new Error(`${index} holds nothing`);
  }

  private oneOf(items: readonly Json[]): Json {
    return items[this.random.below(items.length)];
  }

  private async failAsStuck(): Promise<never> {
    const states = (await this.api.list('indexes')).map(({ id, waitsFor }) => `${id} waits for ${waitsFor}`);
    throw new Error(['An index is stuck.', ...states].join('\n'));
  }
}
