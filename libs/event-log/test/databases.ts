import { randomUUID } from 'node:crypto';
import { Client } from 'pg';

export async function connect(url) {
  const client = new Client({ connectionString: url });
  await client.connect();
  return client;
}

/** Runs SQL as the database's superuser. */
export async function sql(url: string, text: string, values?: unknown[]) {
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

/** The name of a database to copy. The first spec of the run that asks for it fills it, while any other waits. */
export async function templateOf(name: string, fill: (url: string) => Promise<unknown>): Promise<string> {
  const client = await connect(process.env.TEST_POSTGRES_URL);
  try {
    await client.query('select pg_advisory_lock(hashtext($1))', [name]);
    if ((await client.query('select from pg_database where datname = $1', [name])).rowCount === 0) {
      const url = await newDatabase();
      await fill(url);
      await client.query(`alter database ${new URL(url).pathname.slice(1)} rename to ${name}`);
    }
    return name;
  } finally {
    await client.end();
  }
}

/** What only a superuser can do: changes the log behind its guard. */
export function tamper(url, statement) {
  return sql(
    url,
    `alter table plumbline.events disable trigger append_only; ${statement};
     alter table plumbline.events enable always trigger append_only`,
  );
}

/** For a run that makes databases by the hundred. Otherwise they go with the server. */
export async function dropDatabase(url: string) {
  await sql(process.env.TEST_POSTGRES_URL, `drop database ${new URL(url).pathname.slice(1)} with (force)`);
}
