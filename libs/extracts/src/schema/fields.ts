import { z } from 'zod';

/** It takes a schema for every field of `Data`, so a field that is added to an event fails to compile until it is described. */
export function object<Data>(shape: Shape<Data>): z.ZodType<Data> {
  return z.strictObject(shape) as unknown as z.ZodType<Data>;
}

export type Shape<Data> = { readonly [Field in keyof Required<Data>]: z.ZodType<Data[Field]> };

export const text = (meaning: string): z.ZodString => z.string().describe(meaning);
export const texts = (meaning: string): z.ZodType<string[]> => z.array(z.string()).describe(meaning);
export const count = (meaning: string): z.ZodNumber => z.int().nonnegative().describe(meaning);
export const position = (meaning: string): z.ZodNumber => z.int().positive().describe(meaning);
export const positions = (meaning: string): z.ZodType<number[]> => z.array(z.int().positive()).describe(meaning);
export const date = (meaning: string): z.ZodString => text(meaning).regex(/^\d{4}-\d\d-\d\d$/);
export const instant = (meaning: string): z.ZodString =>
  text(meaning).regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/);
export const decimal = (meaning: string): z.ZodString => text(meaning).regex(/^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/);
export const digest = (meaning: string): z.ZodString => text(meaning).regex(/^[0-9a-f]{64}$/);

/** One of a list that grows with the methodologies, so it is not spelt out. */
export function oneOf<Name extends string>(meaning: string): z.ZodType<Name> {
  return text(meaning) as unknown as z.ZodType<Name>;
}

export const index = text("The index's id");
export const ticker = text('The ticker');
export const record = z.record(z.string(), z.string()).describe("A record's cells, by column");
