import {
  type Fields,
  fieldsOfKind,
  KIND_FIELDS,
  type ProposableKind,
  PROPOSAL_FIELDS,
  type ProposalField,
  type RequiredField,
} from '@plumbline/engine';
import type { HoldingsOverride, KeyDateName } from '@plumbline/methodologies';
import { invalid, listed } from '@plumbline/refusal';

/** The type of each field in the table of proposal fields. */
interface FieldTypes {
  readonly series: string;
  readonly value: string;
  readonly ticker: string;
  readonly id: string;
  readonly targets: HoldingsOverride['targets'];
  readonly events: readonly Fields[];
  readonly to: string;
  readonly keyDate: KeyDateName;
  readonly until: string;
  readonly definition: object;
  readonly material: boolean;
  readonly proposal: string;
}

/** What is being asked for, before it has been checked against the index. */
export interface ProposalRequest extends Partial<Pick<FieldTypes, ProposalField>> {
  readonly kind: ProposableKind;
  readonly reason: string;
  readonly date?: string;
}

/** A request that has passed `requireFields`. A kind that is undated must not read its date. */
export type RequestOf<Kind extends ProposableKind> = ProposalRequest & { readonly date: string } & Pick<
    FieldTypes,
    RequiredField<Kind>
  >;

export function requireFields(request: ProposalRequest): void {
  const { kind } = request;
  const { required, isUndated } = KIND_FIELDS[kind];
  const missing = [...(isUndated ? [] : (['date'] as const)), ...required].filter(
    (field) => request[field] === undefined,
  );
  if (missing.length > 0) throw invalid(`a proposal of the kind ${kind} needs ${listed(missing)}`);
  const stray = PROPOSAL_FIELDS.filter((field) => request[field] !== undefined && !fieldsOfKind(kind).includes(field));
  if (stray.length > 0) throw invalid(`a proposal of the kind ${kind} takes no ${listed(stray, 'or')}`);
}

/** An index that is named by one of its tickers has that ticker meant. */
export function withNamedTicker(request: ProposalRequest, name: string, index: string): ProposalRequest {
  const isMeant = name !== index && fieldsOfKind(request.kind).includes('ticker');
  return isMeant ? { ...request, ticker: request.ticker ?? name } : request;
}
