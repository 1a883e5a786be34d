import { readFile, stat } from 'node:fs/promises';
import { Catalogue } from '@plumbline/engine';
import { type Definition, type DefinitionFault, type Facts, validateDefinition } from '@plumbline/methodologies';
import { counted, quoted, Refusal } from '@plumbline/refusal';
import { findNodeAtLocation, type Node } from 'jsonc-parser';
import { Decoder, NOT_TEXT } from './decode';
import { checkJson, placeInJson } from './json';
import { LIMITS } from './limits';
import { type Source, unreadable } from './source';

/** A valid definition that still knows where it was written, so that a later check can point at a line. */
export interface DefinitionFile {
  readonly name: string;
  readonly definition: Definition;
  refusal(fault: DefinitionFault): Refusal;
}

export async function readDefinitionFile({ name, path }: Source): Promise<DefinitionFile> {
  let bytes: Buffer;
  try {
    if ((await stat(path)).size > LIMITS.definitionBytes) throw tooLarge(name);
    bytes = await readFile(path);
  } catch (error) {
    throw unreadable(name, error);
  }
  let text: string;
  try {
    const decoder = new Decoder();
    text = decoder.decode(bytes) + decoder.decode();
  } catch {
    throw new Refusal('invalid', NOT_TEXT, { file: name });
  }
  return parseDefinition(name, text);
}

export function parseDefinition(name: string, text: string): DefinitionFile {
  if (text.length > LIMITS.definitionBytes) throw tooLarge(name);
  const tree = checkJson(name, text);
  const refusal = ({ path, problem }: DefinitionFault): Refusal =>
    new Refusal('invalid', `${fieldName(path)} ${problem}`, placeInJson(name, text, nearestNode(tree, path).offset));
  const validated = validateDefinition(JSON.parse(text));
  if ('fault' in validated) throw refusal(validated.fault);
  return { name, definition: validated.definition, refusal };
}

/** Checks definitions against each other, against those that exist already, and against the calendars. */
export function catalogueOf(
  files: readonly DefinitionFile[],
  facts: Facts,
  existing: readonly Definition[] = [],
): Catalogue {
  const catalogue = new Catalogue([...existing, ...files.map(({ definition }) => definition)]);
  const firstWithId = new Map<string, DefinitionFile>();
  for (const file of files) {
    const { id } = file.definition;
    const twin = firstWithId.get(id);
    if (twin) throw file.refusal({ path: ['id'], problem: `${id} is also the id in ${twin.name}` });
    firstWithId.set(id, file);
    const fault = catalogue.faultIn(file.definition, facts);
    if (fault) throw file.refusal(fault);
  }
  return catalogue;
}

/** The field's own key or, for a field that is missing, the object that should hold it. */
function nearestNode(tree: Node, path: DefinitionFault['path']): Node {
  if (path.length === 0) return tree;
  const node = findNodeAtLocation(tree, [...path]);
  if (!node) return nearestNode(tree, path.slice(0, -1));
  return node.parent?.type === 'property' ? node.parent : node;
}

function fieldName(path: DefinitionFault['path']): string {
  const step = (key: string | number): string =>
    typeof key === 'number' ? `[${key}]` : `.${/^\w{1,60}$/.test(key) ? key : quoted(key)}`;
  return path.map(step).join('').slice(1) || 'a definition';
}

function tooLarge(file: string): Refusal {
  return new Refusal('too-large', `a definition may hold at most ${counted(LIMITS.definitionBytes, 'byte')}`, { file });
}
