import type { EntityManager, EntityTarget, ObjectLiteral } from 'typeorm';
import { textArray } from '../postgres/text-array';

/**
 * Inserts any number of rows with one array for each column. TypeORM's own insert takes a parameter for each cell,
 * which is slow, and PostgreSQL refuses more than 65,535 of them.
 */
export async function insertRows<Row extends ObjectLiteral>(
  db: EntityManager,
  entity: EntityTarget<Row>,
  rows: readonly Row[],
  onConflict: 'fail' | 'ignore' | 'replace' | { readonly sql: string } = 'fail',
): Promise<void> {
  if (rows.length === 0) return;
  const { tableName, columns, primaryColumns } = db.dataSource.getMetadata(entity);
  const names = columns.map(({ databaseName }) => `"${databaseName}"`);
  const arrays = columns.map((column, at) => `$${at + 1}::${db.dataSource.driver.normalizeType(column)}[]`);
  const key = primaryColumns.map(({ databaseName }) => `"${databaseName}"`).join(', ');
  const clauses = {
    fail: '',
    ignore: 'on conflict do nothing',
    replace: `on conflict (${key}) do update set ${names.map((name) => `${name} = excluded.${name}`).join(', ')}`,
  };
  const conflict = typeof onConflict === 'string' ? clauses[onConflict] : onConflict.sql;
  const values = columns.map((column) => {
    const cells = rows.map(
      (row) => db.dataSource.driver.preparePersistentValue(row[column.propertyName], column) as unknown,
    );
    return column.type === 'text' && cells.every((cell) => typeof cell === 'string') ? textArray(cells) : cells;
  });
  await db.query(
    `insert into ${tableName} (${names.join(', ')}) select * from unnest(${arrays.join(', ')}) ${conflict}`,
    values,
  );
}
