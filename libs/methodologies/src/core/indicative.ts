import type { DayContext, Previous } from './context';

export interface Indicative<Parameters, State> {
  /** The first ticker's level during a day, from the previous close and each series' latest tick, where it has one. */
  level(
    today: DayContext<Parameters>,
    previous: Previous<State>,
    latest: (series: string) => number | undefined,
  ): number;
}
