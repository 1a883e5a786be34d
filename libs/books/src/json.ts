import { type Place, quoted, Refusal } from '@plumbline/refusal';
import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS } from './limits';

export function placeInJson(file: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Refuses, by line and column, text that is not strict JSON. Returns its syntax tree. */
export function checkJson(file: string, text: string): Node {
  checkStructure(file, text);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  const [error] = errors;
  if (tree && !error) return tree;
  const cause = error
    ? printParseErrorCode(error.error)
        .replace(/(?<=[a-z])[A-Z]/g, ' $&')
        .toLowerCase()
    : 'it is empty';
  throw new Refusal('invalid', `this is not valid JSON: ${cause}`, placeInJson(file, text, error?.offset ?? 0));
}

/** Refuses deep nesting before it can exhaust the stack, and a repeated key, of which JSON would keep the last. */
function checkStructure(file: string, text: string): void {
  const open: Set<string>[] = [];
  const enter = (offset: number): void => {
    if (open.push(new Set()) > LIMITS.jsonDepth) {
      throw new Refusal(
        'too-large',
        `JSON may be nested at most ${LIMITS.jsonDepth} deep`,
        placeInJson(file, text, offset),
      );
    }
  };
  const leave = (): void => void open.pop();
  visit(text, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onObjectProperty(key, offset) {
      const problem = key === '__proto__' ? 'is not allowed' : open.at(-1)?.has(key) && 'is given twice';
      if (problem) throw new Refusal('invalid', `the key ${quoted(key)} ${problem}`, placeInJson(file, text, offset));
      open.at(-1)?.add(key);
    },
  });
}
