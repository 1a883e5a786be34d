import { Platform } from '@plumbline/api';
import { listBook, writeBook } from '@plumbline/books';
import { DataFolder, EmbeddedPostgres } from '@plumbline/data-folder';
import type { BookFiles } from '@plumbline/simulator';
import { Client, formOf } from '../../cli/src/client';
import { inScratchFolder } from './measure';

/** A platform on an embedded PostgreSQL of its own, with fsync on and a book loaded. */
export function withPlatform<Result>(book: BookFiles, use: (client: Client) => Promise<Result>): Promise<Result> {
  return inScratchFolder(async (path) => {
    const folder = DataFolder.open(path);
    const postgres = await EmbeddedPostgres.start(folder);
    const platform = await Platform.start({
      databaseUrl: postgres.url,
      logLevel: 'error',
      isServer: false,
      vault: folder,
    });
    try {
      const client = new Client(await platform.listen(0, '127.0.0.1'), await platform.ownerToken());
      await load(client, folder.file('book'), book);
      return await use(client);
    } finally {
      await platform.close();
      await postgres.stop();
    }
  });
}

export async function load(client: Client, folder: string, book: BookFiles): Promise<void> {
  await writeBook(folder, book);
  const { data, definitions } = await listBook(folder);
  await client.command('books', await formOf({ file: data, definition: definitions }));
}
