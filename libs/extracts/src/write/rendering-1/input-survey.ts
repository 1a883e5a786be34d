import type { Entry } from './columns';
import type { Input, Receipt } from './inputs';

/** The inputs of one kind that arrived together. */
export interface Delivery extends Receipt {
  readonly kind: string;
  count: number;
  from: string;
  to: string;
  /** The first of them that are new or differ from the version before. */
  readonly samples: Input[];
}

const MOST_SAMPLES = 10;

/** Inputs are many, so they are gone over once: the small tables are gathered while the large one is written. */
export class InputSurvey {
  readonly setAside: Entry<'8-1-d-set-aside.csv'>[] = [];
  readonly disruptions: Input[] = [];
  private readonly byPosition = new Map<number, Delivery>();

  /** Oldest first. */
  get deliveries(): Delivery[] {
    return [...this.byPosition.values()].sort((a, b) => a.position - b.position);
  }

  *entriesOf(inputs: Iterable<Input>): Generator<Entry<'8-1-a-inputs.csv'>> {
    for (const input of inputs) {
      const { kind, name, date, value, quality, receipt, use, setAside } = input;
      const entry = {
        kind,
        name,
        date,
        value,
        quality,
        source: receipt?.source,
        submitted_by: receipt?.submittedBy,
        position: receipt?.position,
        use: setAside ? `not used: ${setAside.why}` : use,
        received_at: receipt?.time,
        import_reason: receipt?.reason,
      };
      if (setAside) {
        const { why, reason, decision } = setAside;
        this.setAside.push({ ...entry, reason: reason ? `${why}. Reason given: ${reason}` : why, decision });
      }
      if (kind === 'disruptions') this.disruptions.push(input);
      if (receipt) this.count(input, receipt);
      yield entry;
    }
  }

  private count(input: Input, receipt: Receipt): void {
    const { kind, date, value, replaces } = input;
    let delivery = this.byPosition.get(receipt.position);
    if (!delivery)
      this.byPosition.set(
        receipt.position,
        (delivery = { ...receipt, kind, count: 0, from: date, to: date, samples: [] }),
      );
    delivery.count++;
    if (date < delivery.from) delivery.from = date;
    if (date > delivery.to) delivery.to = date;
    if (value !== replaces && delivery.samples.length < MOST_SAMPLES) delivery.samples.push(input);
  }
}
