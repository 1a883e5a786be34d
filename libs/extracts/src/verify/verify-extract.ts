import { counted, quoted } from '@plumbline/refusal';
import {
  Discrepancy,
  type Findings,
  textOf,
  type Verification,
  VerifierKey,
  verifying,
  vouchedFor,
} from '@plumbline/seals';
import { Archive } from '../archive';
import { EVIDENCE_FILES } from '../evidence/lines';
import { FILES, type Manifest, parseManifest, sha256, signedText } from '../manifest';
import { proveEvidence } from './evidence';
import { checkReadableFiles } from './readable-files';

export interface Trust {
  readonly key?: VerifierKey;
  /** A signed checkpoint that was kept elsewhere. */
  readonly checkpoint?: string;
}

/** Checks an extract with nothing but the file and, if they are given, a key and a checkpoint. */
export function verifyExtract(path: string, trust: Trust = {}): Promise<Verification> {
  return verifying(async (findings) => {
    const archive = await Archive.open(path);
    try {
      await check(archive, trust, findings);
    } finally {
      archive.close();
    }
  });
}

async function check(archive: Archive, trust: Trust, { passed, warnings }: Findings): Promise<void> {
  const manifest = await signedManifest(archive);
  const { index, from, to } = manifest;
  const signer = VerifierKey.parse(manifest.signer);
  const files = await checkedFiles(archive, manifest);
  const { ledger, head, chain, ...proved } = proveEvidence((name) => files.get(name), manifest, trust.checkpoint);

  if (!trust.key)
    warnings.push(
      "The signer was not checked: anyone could have made this file. Give the administrator's public key with --key.",
    );
  else if (vouchedFor(trust.key, chain).some(({ text }) => text === signer.text))
    passed.push(
      `The extract is signed by ${trust.key.text === signer.text ? 'the key given' : 'a successor that the key given has endorsed'}.`,
    );
  else throw new Discrepancy(`the extract is not signed by the key given, but by ${signer.text}`);
  passed.push(
    `Its ${counted(Object.keys(manifest.files).length, 'file')} are as the signed manifest lists them.`,
    ...proved.passed,
  );
  warnings.push(...proved.warnings);

  const { figures, sentence } = await checkReadableFiles(
    { archive, manifest, ledger, size: head.size },
    { passed, warnings },
  );
  passed.push(
    `${counted(figures.recalculated, 'published level')} of ${index} recalculate from their inputs, from ${figures.startsFrom ? `the state that was published for ${figures.startsFrom}` : 'the base date on'}.`,
    `The ${counted(figures.levels.rows.length, 'level')} and ${counted(figures.weights.rows.length, 'weight')} given for ${from} to ${to} agree with them.`,
    sentence,
  );
}

async function signedManifest(archive: Archive): Promise<Manifest> {
  const content = await archive.read(FILES.manifest);
  const note = (await archive.read(FILES.signature)).toString();
  if (textOf(note) !== signedText(content))
    throw new Discrepancy(`${FILES.manifest} or ${FILES.signature} was altered: the signature is of another manifest`);
  const manifest = parseManifest(content);
  const signer = VerifierKey.parse(manifest.signer);
  // No manifest covers this file, so it may hold nothing but the one signature.
  if (!signer.hasSigned(note) || note.slice(textOf(note).length).split('\n').length !== 3)
    throw new Discrepancy(`${FILES.signature} was altered: it is not the signature of the key that the manifest names`);
  return manifest;
}

/** Checks every file against the manifest, and returns those that the verifier goes on to read. */
async function checkedFiles(archive: Archive, { files }: Manifest): Promise<Map<string, Buffer>> {
  const { manifest, signature } = FILES;
  const read: string[] = Object.values(EVIDENCE_FILES);
  const extra = archive.names.find((name) => name !== manifest && name !== signature && !Object.hasOwn(files, name));
  if (extra !== undefined) throw new Discrepancy(`${quoted(extra)} is in the archive, and not in the manifest`);

  const contents = new Map<string, Buffer>();
  for (const [name, listed] of Object.entries(files)) {
    const altered = new Discrepancy(`${quoted(name)} was altered: it is not the file that the manifest lists`);
    if (archive.sizeOf(name) !== listed.bytes) throw altered;
    const content = read.includes(name) ? await archive.read(name) : undefined;
    if ((content ? sha256(content) : await archive.sha256Of(name)) !== listed.sha256) throw altered;
    if (content) contents.set(name, content);
  }
  return contents;
}
