import { applyDecorators } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { LIMITS } from '@plumbline/books';
import { parseDay, parseInstant } from '@plumbline/calendar';
import { Transform } from 'class-transformer';
import { IsBoolean, IsIn, ValidateBy, ValidateIf } from 'class-validator';

interface FieldOptions {
  readonly optional?: boolean;
  readonly type?: unknown;
  readonly enum?: readonly string[];
  readonly format?: string;
}

/** A field of a response. */
export function Field(description: string, { optional = false, ...rest }: FieldOptions = {}): PropertyDecorator {
  return ApiProperty({ description, required: !optional, ...rest } as ApiPropertyOptions);
}

/** A field of a request: documented and validated by one declaration. */
export function Checked(
  description: string,
  expected: string,
  test: (value: unknown) => boolean,
  options: FieldOptions = {},
): PropertyDecorator {
  const validator = { validate: test, defaultMessage: (): string => `$property must be ${expected}` };
  return applyDecorators(
    Field(description, options),
    ...whenGiven(options),
    ValidateBy({ name: 'checked', validator }),
  );
}

export function DateField(description: string, options: FieldOptions = {}): PropertyDecorator {
  const isDate = (value: unknown): boolean => typeof value === 'string' && parseDay(value) !== undefined;
  return Checked(description, 'a real date, written as YYYY-MM-DD', isDate, { ...options, format: 'date' });
}

export function TextField(description: string, longest: number, options: FieldOptions = {}): PropertyDecorator {
  return Checked(description, `text of 1 to ${longest} characters`, (value) => isText(value, longest), options);
}

/** In a query, repeat the parameter. */
export function NamesField(description: string): PropertyDecorator {
  const areNames = (value: unknown): boolean =>
    Array.isArray(value) && value.length > 0 && value.every((each) => isText(each, 100));
  return applyDecorators(
    Transform(({ value }: { value: unknown }) => (typeof value === 'string' ? [value] : value)),
    Checked(description, 'a list of one or more names', areNames, { optional: true, type: [String] }),
  );
}

export function ReasonField(description: string): PropertyDecorator {
  return TextField(description, LIMITS.cellCharacters);
}

export function InstantField(description: string, options: FieldOptions = {}): PropertyDecorator {
  const isInstant = (value: unknown): boolean =>
    typeof value === 'string' && parseInstant(value) !== undefined && !Number.isNaN(Date.parse(value));
  return Checked(description, 'an ISO instant with its zone', isInstant, { ...options, format: 'date-time' });
}

export function FlagField(description: string): PropertyDecorator {
  return applyDecorators(
    Transform(({ value }: { value: unknown }) => (value === 'true' ? true : value === 'false' ? false : value)),
    Field(description, { optional: true }),
    ...whenGiven({ optional: true }),
    IsBoolean(),
  );
}

export function ChoiceField(
  description: string,
  choices: readonly string[],
  options: FieldOptions = {},
): PropertyDecorator {
  return applyDecorators(Field(description, { ...options, enum: choices }), ...whenGiven(options), IsIn(choices));
}

export function CountField(
  description: string,
  least: number,
  most: number,
  options: FieldOptions = {},
): PropertyDecorator {
  const isInRange = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= most;
  return applyDecorators(
    Transform(({ value }: { value: unknown }) =>
      typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value,
    ),
    Checked(description, `a whole number from ${least} to ${most}`, isInRange, { ...options, type: 'integer' }),
  );
}

function whenGiven({ optional }: FieldOptions): PropertyDecorator[] {
  return optional ? [ValidateIf((_, value) => value !== undefined)] : [];
}

export function isText(value: unknown, longest: number): boolean {
  return (
    typeof value === 'string' && value.trim() !== '' && value.length <= longest && !/[^\P{Cc}\n\t]|\p{Cs}/u.test(value)
  );
}
