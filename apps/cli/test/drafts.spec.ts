import { Shell } from './shell';

it('writes a definition to start from, on the built command line', async () => {
  const definition = JSON.parse(await new Shell().out('new', 'exposure', '--id', 'Q2'));
  expect(definition).toMatchObject({ id: 'Q2', methodology: 'exposure' });
});
