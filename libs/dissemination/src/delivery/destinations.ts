import { isAbsolute } from 'node:path';
import { checkJson } from '@plumbline/books';
import { Refusal } from '@plumbline/refusal';
import { z } from 'zod';

/** In the data folder, and not behind a route: a destination holds a secret, and says where the server may write. */
export const DESTINATIONS_FILE = 'destinations.json';

const absolutePath = z.string().refine(isAbsolute, 'must be an absolute path');

const sftpSchema = z
  .strictObject({
    host: z.string().min(1),
    port: z.int().min(1).max(65_535).default(22),
    user: z.string().min(1),
    hostKey: z
      .string()
      .regex(/^SHA256:[A-Za-z0-9+/]{43}$/, 'must be a fingerprint as `ssh-keygen -l` prints it, SHA256:…'),
    privateKeyFile: absolutePath.optional(),
    password: z.string().optional(),
  })
  .refine(
    ({ privateKeyFile, password }) => privateKeyFile !== undefined || password !== undefined,
    'needs a privateKeyFile or a password',
  );

const destinationSchema = z
  .strictObject({
    name: z.string().regex(/^[\w.-]{1,64}$/, 'must be 1 to 64 letters, digits and . _ -'),
    indexes: z.array(z.string()).min(1),
    /** The first index day to send. */
    from: z.iso.date(),
    folder: z.string().min(1),
    sftp: sftpSchema.optional(),
  })
  .refine(({ sftp, folder }) => sftp !== undefined || isAbsolute(folder), {
    path: ['folder'],
    error: 'must be an absolute path',
  });

export type Destination = z.output<typeof destinationSchema>;
export type SftpSettings = z.output<typeof sftpSchema>;

export function parseDestinations(saved: string | undefined): Destination[] {
  if (saved === undefined) return [];
  const text = saved.replace(/^\uFEFF/, '');
  checkJson(DESTINATIONS_FILE, text);
  const { data, error } = z
    .array(destinationSchema)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'two destinations have one name')
    .safeParse(JSON.parse(text));
  if (data) return data;
  const [issue] = error.issues;
  throw new Refusal('invalid', `${z.core.toDotPath(issue?.path ?? []) || 'the list'}: ${issue?.message ?? ''}`, {
    file: DESTINATIONS_FILE,
  });
}
