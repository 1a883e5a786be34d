import { randomUUID } from 'node:crypto';
import { Client } from 'pg';

export async function connect(url) {
  const client = new Client({ connectionString: url });
  await client.connect();
  return client;
}

/** Runs SQL as the database's superuser. */
export async function sql(url, text, values?) {
  const client = await connect(url);
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export async function newDatabase(template = 'template1') {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await sql(process.env.TEST_POSTGRES_URL, `create database ${name} template ${template}`);
  return process.env.TEST_POSTGRES_URL.replace('/postgres?', `/${name}?`);
}

/** What only a superuser can do: changes the log behind its guard. */
export function tamper(url, statement) {
  return sql(
    url,
    `alter table plumbline.events disable trigger append_only; ${statement};
     alter table plumbline.events enable always trigger append_only`,
  );
}
