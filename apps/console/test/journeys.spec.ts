import { execFileSync } from 'node:child_process';
import { expect } from '@playwright/test';
import { fill, follow, press, rowsOf, test } from './people';

const MARKUP = '<img src=x onerror="document.title=1"><b>Vendor notice</b>';

test('a correction goes from upload, through two votes, to the chart; and an auditor goes back before it', async ({
  as,
}) => {
  const auditor = await as('auditor', 'trail');
  const before = await rowsOf(auditor, 'Events').first().getByRole('link').first().textContent();

  const operator = await as('operator');
  expect(operator.url()).not.toContain('token');
  await follow(operator, 'Import and publish');
  const buffer = Buffer.from('date,series,value\n2025-12-29,SPTR,9000\n');
  await operator.getByLabel('Data files').setInputFiles({ name: 'correction.csv', mimeType: 'text/csv', buffer });
  await fill(operator, 'Reason, needed for a correction', MARKUP);
  await expect(operator.getByRole('button', { name: 'Confirm the import' })).toBeDisabled();
  await press(operator, 'Read the files');
  await expect(rowsOf(operator, 'Corrections')).toHaveText([/SPTR for 2025-12-29 is on record as [\d.]+, not 9000/]);
  await press(operator, 'Confirm the import');
  await expect(operator.getByText('The import is recorded')).toBeVisible();

  let member, level;
  for (const name of ['committee-chair', 'committee-member-1']) {
    member = await as(name, 'proposals');
    await rowsOf(member, 'Open proposals')
      .getByRole('link', { name: /^SPFEVCI-/ })
      .click();
    await expect(member.locator('p.text')).toContainText(MARKUP);
    await expect(member.locator('main img, main b')).toHaveCount(0);
    await expect(member.getByRole('img', { name: /before and after/ }).locator('canvas')).toBeVisible();
    const [date, , was, now] = await rowsOf(member, 'Changed levels').first().locator('td').allTextContents();
    level = { date, was, now };
    await fill(member, 'Reason for your vote', 'A second source agrees');
    await press(member, 'Approve');
    await expect(rowsOf(member, 'Votes').filter({ hasText: name })).toContainText('approve');
  }
  await expect(member.locator('.lead')).toContainText('approved');
  expect(level.now).not.toBe(level.was);

  const dayIn = (page) => rowsOf(page, 'Levels').filter({ hasText: level.date }).locator('td');
  await follow(member, 'SPFEVCI');
  await expect(member.getByRole('img', { name: /of which 3 restated/ })).toContainText('First published');
  await expect(dayIn(member)).toHaveText([level.date, level.now, level.was, /live/]);

  await auditor.goto('indexes/SPFEVCI');
  await fill(auditor, 'As known at', before);
  await auditor.keyboard.press('Enter');
  await expect(auditor.getByText(`as known at position ${before}`)).toBeVisible();
  await expect(dayIn(auditor)).toHaveText([level.date, level.was, '', /live/]);
  await follow(auditor, level.date);
  await expect(auditor.locator('.level')).toHaveText(level.was);
  await follow(auditor, 'Compare with now');
  await auditor.getByLabel('Ticker').selectOption('SPFEVCI');
  await press(auditor, 'Compare');
  await expect(rowsOf(auditor, 'Differences').first()).toContainText(MARKUP);
});

test('a click on the chart leads to the day, and from an input to its event', async ({ as }) => {
  const page = await as('auditor', 'indexes/IIQQQ15');
  await page
    .getByRole('img', { name: /^IIQQQ15: \d+ levels/ })
    .locator('.u-over')
    .click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(/^IIQQQ15 on \d{4}-/);
  await rowsOf(page, 'Inputs').first().getByRole('link').click();
  await expect(page.getByText('FileImported')).toBeVisible();
});

test('a proposal is previewed before it can be sent, and a refusal is shown', async ({ as }) => {
  const page = await as('committee-member-2', 'propose?index=IIQQQ15');
  await page.getByLabel('Kind').selectOption('level');
  await fill(page, 'Date', '2025-12-30');
  await fill(page, 'Value', 'high');
  await fill(page, 'Reason', 'For the test');
  await press(page, 'Preview');
  await expect(page.getByRole('alert')).toHaveText('"high" is not a decimal number above zero');
  await fill(page, 'Value', '1234');
  await expect(page.getByRole('button', { name: 'Send to the committee' })).toBeDisabled();
  await press(page, 'Preview');
  await expect(rowsOf(page, 'Changed levels').first()).toContainText('1234');
  await press(page, 'Send to the committee');
  await fill(page, 'Reason for withdrawing', 'It was a test');
  await expect(page.getByRole('button', { name: 'Approve' })).toHaveCount(0);
  await press(page, 'Withdraw');
  await expect(page.locator('.lead')).toContainText('withdrawn');
});

test('an auditor verifies and issues an extract, and the regulator downloads it and checks it offline', async ({
  as,
}) => {
  const auditor = await as('auditor', 'verify');
  await press(auditor, 'Verify');
  await expect(auditor.getByRole('heading', { name: 'Verification passed' })).toBeVisible({ timeout: 120_000 });
  await follow(auditor, 'Extracts');
  await auditor.getByLabel('Index').selectOption('SPFEVCI');
  await fill(auditor, 'From', '2025-10-01');
  await fill(auditor, 'To', '2025-12-31');
  await press(auditor, 'Issue to the regulator');
  await expect(auditor.getByText(/^Issued SPFEVCI-X/)).toBeVisible();

  const regulator = await as('regulator');
  await expect(regulator.getByRole('navigation').getByRole('link')).toHaveText([
    'Today',
    'Announcements',
    'Consultations',
    'Files',
    'Extracts',
  ]);
  await follow(regulator, 'Extracts');
  const [download] = await Promise.all([regulator.waitForEvent('download'), press(regulator, 'Download')]);
  const key = (await regulator.getByText(/--key plumbline/).textContent()).split(' ').at(-1);
  const verified = execFileSync(process.execPath, [
    'apps/cli/bin/plumbline.js',
    'verify',
    await download.path(),
    '--key',
    key,
  ]);
  expect(String(verified)).toContain('signed by the key given');
});

test('oversight takes a complaint to its outcome, and an admin adds a subscriber who sees one index', async ({
  as,
}) => {
  const overseer = await as('oversight', 'complaints');
  await overseer.getByLabel('Index').selectOption('NXQR40');
  await fill(overseer, 'From', 'A fund');
  await fill(overseer, 'Complaint', MARKUP);
  await press(overseer, 'Record');
  await overseer
    .getByLabel('A document')
    .setInputFiles({ name: 'letter.txt', mimeType: 'text/plain', buffer: Buffer.from('A letter') });
  await press(overseer, 'File it');
  await expect(overseer.locator('dl')).toContainText('letter.txt');
  await press(overseer, 'Assign');
  await fill(overseer, 'Complainant told on', '2199-01-01');
  await fill(overseer, 'Findings', 'The level recalculates');
  await press(overseer, 'Close it');
  await expect(overseer.locator('dl')).toContainText('upheld');

  const page = await as('owner', 'users');
  await fill(page, 'Name', 'fund');
  await fill(page, "A subscriber's indexes", 'NXQR40');
  await page.getByLabel('subscriber', { exact: true }).check();
  await press(page, 'Add');
  const token = (await page.getByText('shown only this once').textContent()).split(' ').at(-1);
  await press(page, 'Sign out');
  await fill(page, 'Token', token);
  await press(page, 'Sign in');
  await expect(page.getByRole('heading', { name: 'Not available' })).toBeVisible();
  await follow(page, 'Today');
  await expect(rowsOf(page, 'Last levels')).toHaveText([/^NXQR40/]);
});
