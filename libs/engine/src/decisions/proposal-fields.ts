// The command line, the API and the console all read this table. It imports nothing, so that a browser can load it.

/** What a request for a proposal can hold, besides its kind, date and reason. In the order in which a form asks. */
export const PROPOSAL_FIELDS = [
  'series',
  'ticker',
  'value',
  'id',
  'targets',
  'events',
  'to',
  'keyDate',
  'until',
  'definition',
  'material',
  'proposal',
] as const;
export type ProposalField = (typeof PROPOSAL_FIELDS)[number];

export interface KindFields {
  readonly required: readonly ProposalField[];
  readonly optional: readonly ProposalField[];
  /** Set for a kind whose request needs no date. */
  readonly isUndated?: true;
  /** What it does once it is approved. */
  readonly help: string;
}

const FIELDS = {
  launch: { required: [], optional: [], help: 'Levels from that date on are live.' },
  estimate: { required: ['series', 'value'], optional: [], help: 'A good-faith input, for this index only.' },
  disregard: { required: ['series'], optional: [], help: 'That input is set aside, for this index only.' },
  level: { required: ['value'], optional: ['ticker'], help: 'A level set by judgement. Later days go on from it.' },
  exclude: { required: ['targets'], optional: ['ticker'], help: 'Securities leave after that close.' },
  include: { required: ['targets'], optional: ['ticker'], help: 'Securities join after that close.' },
  weights: { required: ['targets'], optional: ['ticker'], help: 'New weights apply after that close.' },
  'event-treatment': {
    required: ['id', 'events'],
    optional: [],
    help: "Replaces a security's corporate events of that date, for this index only.",
  },
  postpone: {
    required: ['to'],
    optional: ['keyDate'],
    help: 'Moves the key date that falls on that date, later or earlier.',
  },
  delay: { required: ['until'], optional: [], help: 'Withholds publication from that date, until a deadline.' },
  methodology: {
    required: ['definition'],
    optional: ['material'],
    help: "A new version takes over from that date's level and holdings.",
  },
  cease: { required: [], optional: [], help: 'That date has the last level.' },
  rescind: { required: ['proposal'], optional: [], isUndated: true, help: 'That decision no longer stands.' },
} as const satisfies Record<string, KindFields>;

/** The kinds that a person can propose. The platform opens the others itself. */
export type ProposableKind = keyof typeof FIELDS;
export const KIND_FIELDS: Readonly<Record<ProposableKind, KindFields>> = FIELDS;
export const PROPOSABLE_KINDS = Object.keys(FIELDS) as readonly ProposableKind[];

export type RequiredField<Kind extends ProposableKind> = (typeof FIELDS)[Kind]['required'][number];

export function isProposable(kind: string): kind is ProposableKind {
  return Object.hasOwn(FIELDS, kind);
}

/** Required and optional alike. */
export function fieldsOfKind(kind: ProposableKind): ProposalField[] {
  const { required, optional } = KIND_FIELDS[kind];
  return PROPOSAL_FIELDS.filter((field) => required.includes(field) || optional.includes(field));
}
