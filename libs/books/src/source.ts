import { codeOf, messageOf, Refusal } from '@plumbline/refusal';

/** A file to read. `name` is what the user calls it, which for an upload is not where it lies. */
export interface Source {
  readonly name: string;
  readonly path: string;
}

export function sourceAt(path: string): Source {
  return { name: path, path };
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'this is a file, where a folder is needed',
  EISDIR: 'this is a folder, where a file is needed',
  EACCES: 'permission to read it was denied',
};

export function unreadable(name: string, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  return new Refusal('invalid', CAUSES[codeOf(error) ?? ''] ?? `cannot be read: ${messageOf(error)}`, { file: name });
}
