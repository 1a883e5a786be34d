import type { EntityManager, EntityMetadata } from 'typeorm';

/** Names the first row that one schema's tables hold and the other's do not. */
export async function firstDifference(
  db: EntityManager,
  tables: readonly EntityMetadata[],
  { live, fresh }: { readonly live: string; readonly fresh: string },
): Promise<string | undefined> {
  for (const { tableName, primaryColumns } of tables) {
    const key = primaryColumns
      .map(({ databaseName }) => `'${databaseName} ' || "${databaseName}"`)
      .join(` || ', ' || `);
    const rows = (schema: string): string =>
      `select ${key} as key, md5(whole::text) from ${schema}.${tableName} as whole`;
    for (const [left, right, how] of [
      [fresh, live, 'is missing, or is not what the log gives'],
      [live, fresh, 'does not come from the log'],
    ] as const) {
      const [row] = await db.query<{ key: string }[]>(`${rows(left)} except all ${rows(right)} order by 1 limit 1`);
      if (row) return `in the table ${tableName}, the row with ${row.key} ${how}`;
    }
  }
  return undefined;
}
