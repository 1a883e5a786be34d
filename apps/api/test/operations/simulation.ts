import { Random } from '@plumbline/simulator';
import { TestClock } from '../../../../libs/event-log/test/clock';
import { Committee } from '../committee';
import { backtested, type Json, TestPlatform } from '../harness';
import { BASE_DATE, type Family, LAST_DATE, LAUNCH_DATE } from './families';
import { Members } from './members';
import { Operator } from './operator';

/** Far more than any recovery needs, so an index that uses them all is stuck. */
const MOST_ATTEMPTS = 60;

/** Ten weeks of one family's live days, in an order that the seed decides. It throws when a promise is broken. */
export async function simulate(family: Family, seed: number): Promise<void> {
  const random = new Random(seed);
  const clock = new TestClock(`${LAUNCH_DATE}T23:00:00Z`);
  const api = await TestPlatform.start({ clock });
  const steps: string[] = [];
  try {
    const book = family.book(seed);
    const operator = new Operator(api, await api.user('colleague', ['operator']), clock, random, family, book);
    const members = new Members(api, await Committee.of(api), random);
    await new Simulation(api, operator, members, random, family).run(steps);
    expect(await api.levels()).toEqual(await backtested(book));
    expect(await api.post('rebuilds')).toMatchObject({ differences: [] });
  } catch (error) {
    error.message += `\n\nAfter these steps:\n${steps.join('\n')}`;
    throw error;
  } finally {
    await api.stop();
  }
}

class Simulation {
  constructor(
    private readonly api: TestPlatform,
    private readonly operator: Operator,
    private readonly members: Members,
    private readonly random: Random,
    private readonly family: Family,
  ) {}

  async run(steps: string[]): Promise<void> {
    const { api, operator, members, random } = this;
    await operator.load();
    for (const { id } of await api.list('indexes')) await members.enact(id, { kind: 'launch', date: LAUNCH_DATE });
    await this.publish();

    const actions = {
      slip: async () => operator.advance(1 + random.below(7), (await this.holding()).id),
      wait: () => operator.advance(5 + random.below(10)),
      miscorrect: async () => operator.miscorrect((await this.holding()).id),
      mistypeDate: async () => operator.mistypeDate((await this.holding()).id),
      undo: () => operator.slips.length > 0 && operator.undo(this.oneOf(operator.slips)),
      deliverLate: () => operator.deliverLate(),
      misjudge: () => this.misjudge(),
      vote: () => members.decideOpen(0.4),
      rescind: async () => {
        const mistakes = await members.mistakes();
        if (mistakes.length > 0) await members.rescind(this.oneOf(mistakes));
      },
    };
    while (operator.today < LAST_DATE) {
      const name = this.oneOf([...Object.keys(actions), 'slip', 'wait', 'misjudge']);
      steps.push(`${operator.today} ${name}`);
      await actions[name]();
      if (random.chance(0.7)) await this.publish();
      await this.expectPromisesToHold();
    }
    steps.push('recovery');
    await this.recover();
    await this.expectPromisesToHold();
  }

  /** Publishes, and does what each waiting index says that it waits for. */
  private async publish(): Promise<void> {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      await this.api.publish();
      const { id, nextDate, waitsFor } =
        (await this.api.list('indexes')).find(
          ({ state, waitsFor }) => state === 'waiting' && /operator|committee/.test(waitsFor),
        ) ?? {};
      if (!id) return;
      if (/operator/.test(waitsFor)) await this.operator.release(id, nextDate);
      else expect([waitsFor, await this.members.decideOpen()]).not.toEqual([waitsFor, 0]);
    }
    await this.failAsStuck();
  }

  private async misjudge(): Promise<void> {
    const { index, ticker, date, level, id, price } = await this.holding();
    const holdings = this.family.holdings === 'exclude' ? [{ id }] : [{ id, weight: 0.25 }];
    const requests = [
      { kind: 'estimate', series: id, value: (Number(price) * 1.04).toFixed(4) },
      { kind: 'disregard', series: id },
      { kind: 'level', ticker, value: (Number(level) * 1.01).toFixed(2) },
      { kind: this.family.holdings, ticker, targets: holdings },
    ];
    await this.members.enact(index, { date, ...this.oneOf(requests) });
  }

  /** Undoes every slip, rescinds every wrong decision, and approves every restatement. */
  private async recover(): Promise<void> {
    await this.operator.undoAll();
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const open = await this.members.decideOpen();
      const mistakes = await this.members.mistakes();
      for (const mistake of mistakes) await this.members.rescind(mistake);
      await this.publish();
      if (open + mistakes.length + (await this.members.decideOpen()) === 0) return;
    }
    await this.failAsStuck();
  }

  private async expectPromisesToHold(): Promise<void> {
    const { api, operator } = this;
    expect((await api.verify()).failure).toBeUndefined();
    const indexes = await api.list('indexes');
    expect(indexes.filter(({ waitsFor }) => !waitsFor)).toEqual([]);
    for (const { series, date, value } of operator.slips.filter(({ isOutlier }) => isOutlier)) {
      const uses = await api.list('uses', { series, date });
      const resting = uses.filter((use) => use.how === 'read' && use.date === date && use.value === value);
      const readers = indexes.filter(({ tickers }) => resting.some(({ ticker }) => tickers.includes(ticker)));
      expect(readers.map(({ id }) => `${id} ${date}`).filter((day) => !operator.confirmed.has(day))).toEqual([]);
    }
  }

  /** One holding at a recent close of one ticker. */
  private async holding(): Promise<Json> {
    const indexes = await this.api.list('indexes');
    const { id: index, tickers } = this.oneOf(
      indexes.filter(({ definition }) => definition.methodology !== 'decrement'),
    );
    for (const ticker of [this.oneOf(tickers), ...tickers]) {
      const levels = (await this.api.list('levels', { ticker })).filter(({ date }) => date > BASE_DATE);
      const { date, level } = this.oneOf(levels.slice(-3));
      const held = (await this.api.list(`levels/${ticker}/${date}/weights`)).filter(({ id }) => id !== 'CASH');
      if (held.length > 0) return { ...this.oneOf(held), index, ticker, date, level };
    }
    throw new Error(`${index} holds nothing`);
  }

  private oneOf(items: readonly Json[]): Json {
    return items[this.random.below(items.length)];
  }

  private async failAsStuck(): Promise<never> {
    const states = (await this.api.list('indexes')).map(({ id, waitsFor }) => `${id} waits for ${waitsFor}`);
    throw new Error(['An index is stuck.', ...states, ...this.members.refusals.slice(-3)].join('\n'));
  }
}
