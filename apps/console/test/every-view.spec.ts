import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from './people';

const VIEWS = {
  owner: [
    ...[
      '',
      'indexes/NXQR40',
      'indexes/IIBBLP',
      'indexes/NXQR40/2025-12-12',
      'indexes/IIBBLP/2025-12-31?id=UK007',
      'statements/NXQR40',
    ],
    ...[
      'operate',
      'propose',
      'proposals',
      'proposals/IIBBLP-2',
      'announcements',
      'consultations',
      'files',
      'trail',
      'events/5',
    ],
    ...[
      'compare?ticker=SPFEVCI&since=5',
      'verify',
      'extracts',
      'complaints',
      'communications',
      'users',
      '?knownAt=200',
    ],
  ],
  'committee-member-2': ['proposals/NXQR40-3'],
  subscriber: ['indexes/SPFEVCI'],
};

for (const [name, views] of Object.entries(VIEWS)) {
  test(`every view of ${name} loads from its link, fits a desktop and a tablet, and has no serious violation`, async ({
    as,
  }) => {
    const page = await as(name);
    for (const view of views) {
      await page.goto(`./${view}`, { waitUntil: 'networkidle' });
      await expect(page.getByRole('heading', { level: 1 })).not.toHaveText('Not available');
      await expect(page.locator('[aria-busy], [role=alert]')).toHaveCount(0);
      for (const width of [820, 1360]) {
        await page.setViewportSize({ width, height: 900 });
        await expect
          .poll(() => page.evaluate(() => document.documentElement.scrollWidth), { message: view })
          .toBe(width);
        const folder = process.env.PLUMBLINE_SCREENSHOTS;
        if (folder)
          await page.screenshot({
            path: join(folder, `${width}-${name}-${view.replace(/\W+/g, '-')}.png`),
            fullPage: true,
          });
      }
      const { violations } = await new AxeBuilder({ page })
        .options({ resultTypes: ['violations'], preload: false })
        .analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect.soft(serious.map(({ id, nodes }) => `${view}: ${id} at ${nodes[0].html}`)).toEqual([]);
    }
  });
}
