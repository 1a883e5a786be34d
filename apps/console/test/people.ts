import { expect, test as base } from '@playwright/test';

const linkOf = (name) => new RegExp(`^ +${name} +(\\S+)$`, 'm').exec(process.env.DEMO_OUTPUT)[1];

/** `as(name, view)` follows the demo's sign-in link. A script error, a policy violation or a request elsewhere fails the test. */
export const test = base.extend({
  as: async ({ browser }, use) => {
    const [faults, contexts] = [[], []];
    await use(async (name, view = '') => {
      const link = new URL(linkOf(name));
      contexts.push(
        await browser.newContext({ baseURL: `${link.origin}/console/`, viewport: { width: 1360, height: 900 } }),
      );
      const page = await contexts.at(-1).newPage();
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
      page.on('request', (request) => new URL(request.url()).origin === link.origin || faults.push(request.url()));
      await page.goto(view + link.hash);
      await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible();
      return page;
    });
    for (const context of contexts) await context.close();
    expect(faults).toEqual([]);
  },
});

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const follow = (page, name) => page.getByRole('link', { name, exact: true }).first().click();
export const fill = (page, label, text) => page.getByLabel(label, { exact: true }).fill(text);
export const rowsOf = (page, name) => page.getByRole('table', { name, exact: true }).locator('tbody tr');
