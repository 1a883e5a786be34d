import { ValidationPipe } from '@nestjs/common';
import { type Day, toDay } from '@plumbline/calendar';
import { quoted, Refusal } from '@plumbline/refusal';
import type { ValidationError } from 'class-validator';

export const validationPipe = new ValidationPipe({
  transform: true,
  whitelist: true,
  forbidNonWhitelisted: true,
  exceptionFactory: (errors): Refusal => new Refusal('invalid', errors.slice(0, 5).flatMap(messagesOf).join('; ')),
});

function messagesOf({ property, constraints = {}, children = [] }: ValidationError): string[] {
  if ('whitelistValidation' in constraints) return [`${quoted(property)} is not a known field`];
  return [...Object.values(constraints), ...children.flatMap(messagesOf)];
}

export function dayIfGiven(date: string | undefined): Day | undefined {
  return date === undefined ? undefined : toDay(date);
}

export function periodOf({ from, to }: { readonly from?: string; readonly to?: string }): { from?: Day; to?: Day } {
  if (from && to && from > to) throw new Refusal('invalid', `from (${from}) is after to (${to})`);
  return { from: dayIfGiven(from), to: dayIfGiven(to) };
}
