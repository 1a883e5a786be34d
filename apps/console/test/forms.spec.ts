import { expect } from '@playwright/test';
import { fill, follow, press, rowsOf, test } from './people';

const FORMS = [
  ['NXQR40', 'estimate', '2025-12-29', { Series: 'NDXNQER', Value: '400' }],
  ['NXQR40', 'disregard', '2025-12-29', { Series: 'NDXNQER' }],
  ['IIBBLP', 'exclude', '2025-12-29', { Securities: 'UK018\nUK028' }],
  ['IIBBLP', 'include', '2025-12-29', { Securities: 'UK009 0.02' }],
  ['NXQR40', 'weights', '2025-12-29', { Securities: 'NDXNQER 0.5' }],
  ['IIBBLP', 'event-treatment', '2025-12-29', { Security: 'UK018', Events: 'type=split ratio=2' }],
  ['IIBBLP', 'postpone', '2026-03-20', { 'New date': '2026-03-27' }],
  ['NXQR40', 'delay', '2026-01-02', { Deadline: '2199-01-01' }],
  ['IIQQQ15', 'launch', '2026-01-02', {}],
  ['IIQQQ15', 'cease', '2026-06-30', {}],
];

test('each form of proposal gives a preview', async ({ as }) => {
  const page = await as('operator', 'propose');
  for (const [index, kind, date, details] of FORMS) {
    await page.getByLabel('Index').selectOption(index);
    await page.getByLabel('Kind').selectOption(kind);
    for (const [label, text] of Object.entries({ Date: date, Reason: 'For the test', ...details }))
      await fill(page, label, text);
    await press(page, 'Preview');
    await expect(page.getByRole('alert').or(page.getByText('Levels changed')), kind).toHaveText('Levels changed');
  }
});

test('a material change gets a comment and a reply, and a subscriber downloads a file', async ({ as }) => {
  const operator = await as('operator', 'propose?index=NXQR404');
  await operator.getByLabel('Kind').selectOption('methodology');
  const definition = JSON.parse(await operator.getByLabel('Definition').inputValue());
  await fill(
    operator,
    'Definition',
    JSON.stringify({ ...definition, parameters: { ...definition.parameters, decrementRate: 0.05 } }),
  );
  await operator.getByLabel('It is material').check();
  await fill(operator, 'Date', '2026-06-30');
  await fill(operator, 'Reason', 'For the test');
  await press(operator, 'Preview');
  await press(operator, 'Send to the committee');
  await expect(operator.getByRole('heading', { name: /^Consultation, closing/ })).toBeVisible();
  await follow(operator, 'Consultations');
  await fill(operator, 'Your comment', 'Why now?');
  await press(operator, 'Comment');
  await fill(operator, 'Reply', 'Rates have risen');
  await press(operator, 'Reply');
  await expect(operator.getByRole('row', { name: /Why now/ })).toContainText('Rates have risen');

  const subscriber = await as('subscriber', 'files?index=IIBBLP');
  const saving = subscriber.waitForEvent('download');
  await rowsOf(subscriber, 'Files').filter({ hasText: 'CLS.SDC' }).getByRole('button').click();
  expect((await saving).suggestedFilename()).toBe('20251231_IIBBLP_CLS.SDC');
});

test("an operator imports a vendor's download, and publishes the day", async ({ as }) => {
  const page = await as('operator', 'operate');
  await page.getByText("For a vendor's file").click();
  await page.getByLabel('Data files').setInputFiles({
    name: 'download.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('Datum;Schluss\n02.01.2026;17400,5\n'),
  });
  await fill(page, 'Series', 'NQ-2026-03');
  await press(page, 'Read the files');
  await expect(page.getByRole('alert')).toContainText('ambiguous');
  await page.getByLabel('Date order').fill('dmy');
  await press(page, 'Read the files');
  await expect(rowsOf(page, 'Files')).toContainText('column Schluss as NQ-2026-03; dates as dmy; decimal comma');
  await press(page, 'Confirm the import');
  await expect(page.getByText('The import is recorded')).toBeVisible();
  await page.getByLabel('Index', { exact: true }).selectOption('NDXNQER');
  await press(page, 'Sign off and publish');
  await expect(rowsOf(page, 'Publication')).toContainText(/NDXNQERpublished12026-01-02/);
});
