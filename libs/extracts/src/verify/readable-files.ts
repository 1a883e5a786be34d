import { runIndex } from '@plumbline/engine';
import { counted, quoted, Refusal } from '@plumbline/refusal';
import { Discrepancy, type Findings } from '@plumbline/seals';
import type { Archive } from '../archive';
import { EVIDENCE_FILES } from '../evidence/lines';
import { FILES, type Manifest, sha256 } from '../manifest';
import { type Figures, figuresOf } from '../recalculate/figures';
import type { Ledger } from '../recalculate/ledger';
import { jsonOf } from '../table';
import { type Rendering, RENDERINGS, UNNUMBERED_PROSE, unnumberedFiles } from '../write/readable-files';
import { type Wording, WORDING_FILE, wordingSchema } from '../write/rendering-1/wording';
import { WordingCollector } from '../write/wording-collector';

/** An archive whose files have been checked against its manifest, and whose events have been proved. */
export interface ProvedExtract {
  readonly archive: Archive;
  readonly manifest: Manifest;
  readonly ledger: Ledger;
  /** The size of the log at the checkpoint. */
  readonly size: number;
}

const WORDING_BYTES = 1 << 20;
const SHOWN_CHARACTERS = 200;
const MOST_PHRASES = 10;

/** Recalculates the period, makes each readable file again, and compares. Throws at the first difference. */
export async function checkReadableFiles(extract: ProvedExtract, { warnings }: Findings): Promise<Checked> {
  const { manifest, ledger, size } = extract;
  const { from, to, signer, rendering } = manifest;
  const period = { from, to };
  const collector = new WordingCollector(ledger, period, runIndex);
  const figures = await figuresOf(ledger, period, rendering === undefined ? runIndex : collector.run);
  if (figures.levels.rows.length === 0)
    throw new Discrepancy(`the extract's events hold no level of ${ledger.index} from ${from} to ${to}`);

  if (rendering === undefined) {
    await compare(extract, unnumberedFiles(ledger, figures), UNNUMBERED_PROSE);
    warnings.push(
      'NOT PROVED: report.html and the Article 8 tables. This extract is in the form of an earlier release, so they are only signed, ' +
        'and could misreport its events. Rely on events.jsonl, or ask for a new extract.',
    );
    return { figures, sentence: "Its definitions and complaints' documents are those that the events hold." };
  }
  const own = collector.wording();
  const wording = await wordingIn(extract, own);
  const files = renderingNumbered(rendering)({ ledger, figures, period, size, signer, wording });
  await compare(extract, files, []);
  if (wording !== own) warnings.push(rewordingOf(wording, own));
  return {
    figures,
    sentence: `Its ${counted(files.size, 'readable file')}, made again from those events, are the same byte for byte.`,
  };
}

interface Checked {
  readonly figures: Figures;
  /** What was proved of the files. */
  readonly sentence: string;
}

function renderingNumbered(number: number): Rendering {
  const rendering = (RENDERINGS as Partial<Record<number, Rendering>>)[number];
  if (!rendering)
    throw new Refusal('invalid', `it has rendering ${number}, which needs a newer release`, { file: FILES.manifest });
  return rendering;
}

/** This release's own, unless the extract's differs. */
async function wordingIn({ archive, manifest }: ProvedExtract, own: Wording): Promise<Wording> {
  const listed = manifest.files[WORDING_FILE];
  if (!listed || listed.sha256 === sha256(jsonOf(own))) return own;
  try {
    if (listed.bytes > WORDING_BYTES) throw new RangeError('too large');
    const given = wordingSchema.parse(JSON.parse((await archive.read(WORDING_FILE)).toString()));
    const versionsOf = ({ versions }: Wording): string => versions.map(({ version }) => version).join();
    return versionsOf(given) === versionsOf(own) ? given : own;
  } catch {
    throw new Discrepancy(`${WORDING_FILE} is not as the format requires`);
  }
}

/** `unmade` must be there, and are not compared. */
async function compare(
  { archive, manifest }: ProvedExtract,
  made: ReadonlyMap<string, Buffer>,
  unmade: readonly string[],
): Promise<void> {
  const missing = [...made.keys(), ...unmade].find((name) => !Object.hasOwn(manifest.files, name));
  if (missing !== undefined) throw new Discrepancy(`${missing} is missing: the extract's events call for it`);
  const { checkpoint, events, proofs, consistency } = EVIDENCE_FILES;
  const evidence = manifest.format === 1 ? [checkpoint, events, proofs, consistency] : Object.values(EVIDENCE_FILES);
  const expected = new Set([...made.keys(), ...unmade, ...evidence]);
  const extra = Object.keys(manifest.files).find((name) => !expected.has(name));
  if (extra !== undefined) throw new Discrepancy(`${quoted(extra)} is in the extract, and no event calls for it`);
  // The report repeats the tables, and a table says better what is wrong.
  for (const [name, content] of [...made].sort(
    ([a], [b]) => Number(a.endsWith('.html')) - Number(b.endsWith('.html')),
  )) {
    if (manifest.files[name]?.sha256 !== sha256(content)) throw differenceIn(name, await archive.read(name), content);
  }
}

function differenceIn(name: string, given: Buffer, due: Buffer): Discrepancy {
  if (name.startsWith('complaints/')) return new Discrepancy(`${name} is not the document that the events hold`);
  let [at, line] = [0, 1];
  for (; at < due.length && given[at] === due[at]; at++) if (due[at] === 0x0a) line++;
  const start = Math.max(due.subarray(0, at).lastIndexOf('\n') + 1, at - SHOWN_CHARACTERS / 2);
  const shown = (content: Buffer): string => {
    const [text] = content.toString('utf8', start, start + SHOWN_CHARACTERS).split('\n');
    return start < content.length ? JSON.stringify(text) : 'nothing';
  };
  return new Discrepancy(`${name}, line ${line}: it says ${shown(given)}, and the events give ${shown(due)}`);
}

function rewordingOf(given: Wording, own: Wording): string {
  const phrasesOf = ({ statement, versions }: Wording): string[] => [
    ...Object.values(statement).flat(),
    ...versions.flatMap(({ version, corrections, symbols, rules }) =>
      [
        ...[...corrections, ...rules],
        ...symbols.map(({ symbol, formula, meaning }) => `${symbol}${formula ? ` = ${formula}` : ''} (${meaning})`),
      ].map((phrase) => `version ${version}: ${phrase}`),
    ),
  ];
  const only = (phrases: readonly string[], others: readonly string[]): string => {
    const differing = phrases.filter((phrase) => !others.includes(phrase));
    const shown = differing.slice(0, MOST_PHRASES).map((phrase) => JSON.stringify(phrase.slice(0, SHOWN_CHARACTERS)));
    return [...shown, ...(differing.length > shown.length ? [`${differing.length - shown.length} more`] : [])].join(
      ', ',
    );
  };
  const [theirs, ours] = [phrasesOf(given), phrasesOf(own)];
  return (
    `NOT PROVED: the report's wording of the methodology, in ${WORDING_FILE}, is not this release's. ` +
    `Only the extract has: ${only(theirs, ours) || 'another order'}. Only this release has: ${only(ours, theirs) || 'nothing'}.`
  );
}
