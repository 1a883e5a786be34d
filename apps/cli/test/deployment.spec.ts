import { readFileSync } from 'node:fs';
import { parse, parseAllDocuments } from 'yaml';
import { newDatabase } from '../../../libs/event-log/test/databases';
import { emptyEventStoreDb } from '../../../libs/event-log/test/eventstoredb-server';
import { Shell } from './shell';

const textOf = (path) => readFileSync(path, 'utf8');
const { services } = parse(textOf('docker-compose.yml'), { merge: true });
const containerOf = (name) =>
  parseAllDocuments(textOf(`deploy/kubernetes/${name}.yaml`))[0].toJS().spec.template.spec.containers[0];

it('runs the same commands under Compose and Kubernetes, not as root, and with no default password', () => {
  for (const name of ['api', 'worker']) expect(containerOf(name).args).toEqual(services[name].command);
  expect(textOf('deploy/Dockerfile')).toMatch(/^USER 1000:1000$/m);
  const passwords = Object.values(services).flatMap(({ environment }) =>
    Object.entries(environment).filter(([name]) => name.includes('PASSWORD')),
  );
  expect(passwords.map(([, value]) => value)).toEqual(
    Array(3).fill(expect.stringMatching(/^\$\{POSTGRES_PASSWORD:\?/)),
  );
});

it('starts with those commands and variables, and answers every probe and every alert', async () => {
  const [database, store, secrets] = [new URL(await newDatabase()), await emptyEventStoreDb(), new Shell().folder];
  const variables = {
    PGPASSWORD: database.password,
    DATABASE_URL: Object.assign(database, { password: '' }).href,
    EVENTSTOREDB_URL: store.settings.url,
  };
  expect(Object.keys(variables).sort()).toEqual(Object.keys(services.api.environment).sort());
  const { startupProbe, livenessProbe, readinessProbe } = containerOf('pod');
  const alerted = textOf('deploy/prometheus-alerts.yml').match(/plumbline_\w+/g);
  try {
    for (const { command } of [services.api, services.worker]) {
      const shell = new Shell(undefined, {
        ...variables,
        PLUMBLINE_SECRETS: secrets,
        PLUMBLINE_STREAM_PREFIX: store.settings.prefix,
      });
      const { url, stop } = await shell.serve(...command.map((word) => word.replace('0.0.0.0', '127.0.0.1')));
      for (const { httpGet } of [startupProbe, livenessProbe, readinessProbe])
        expect((await fetch(url + httpGet.path)).status).toBe(200);
      const metrics = await (await fetch(`${url}/metrics`)).text();
      expect(alerted.filter((name) => !metrics.includes(`# TYPE ${name} `))).toEqual([]);
      expect((await stop('SIGTERM')).status).toBe(0);
    }
  } finally {
    store.stop();
  }
});
