import { codeOf, messageOf } from '@plumbline/refusal';

const CODES = /^(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|08\w{3}|57P0[123]|53\w{3})$/;
/** The driver and TypeORM give these no code. */
const MESSAGES =
  /Connection terminated|connection error and is not queryable|when trying to connect|runner already released/;

/** Whether an error says that PostgreSQL is down or out of reach, and nothing about what it was asked. */
export function isOutage(error: unknown): boolean {
  return CODES.test(codeOf(error) ?? '') || MESSAGES.test(messageOf(error));
}
