import type { EventType } from '@plumbline/event-log/plain';
import type { z } from 'zod';
import { object, type Shape } from './fields';

/** A type of event, with the schema of its data. */
export interface Described {
  readonly type: Pick<EventType, 'name' | 'stream' | 'meaning' | 'version'>;
  readonly data: z.ZodType;
}

export function described<Data>(type: EventType<Data>, shape: NoInfer<Shape<Data>>): Described {
  return { type, data: object(shape) };
}
