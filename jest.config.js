const { compilerOptions } = require('./tsconfig.base.json');

// docs/development/testing.md says what belongs in each suite.

/** Specs that start many platforms or processes, wait for timeouts, or try hundreds of cases. */
const SLOW = [
  'apps/api/test/committee-work.spec.ts',
  'apps/api/test/embargo.spec.ts',
  'apps/api/test/eventstoredb.spec.ts',
  'apps/api/test/extract-records.spec.ts',
  'apps/api/test/live-days.spec.ts',
  'apps/api/test/methodology-contract.spec.ts',
  'apps/api/test/notifications.spec.ts',
  'apps/api/test/proposal-kinds*.spec.ts',
  'apps/api/test/operations.spec.ts',
  'apps/api/test/pro-formas.spec.ts',
  'apps/api/test/rescissions.spec.ts',
  'apps/api/test/revisions.spec.ts',
  'apps/api/test/securities.spec.ts',
  'apps/api/test/simulation.spec.ts',
  'apps/api/test/subscriber-files.spec.ts',
  'apps/api/test/verify.spec.ts',
  'apps/api/test/workers.spec.ts',
  'apps/bench/test/faults.spec.ts',
  'apps/cli/test/audit.spec.ts',
  'apps/cli/test/backups.spec.ts',
  'apps/cli/test/data-folder.spec.ts',
  'apps/cli/test/demo.spec.ts',
  'apps/cli/test/deployment.spec.ts',
  'apps/cli/test/downloads.spec.ts',
  'apps/cli/test/extending.spec.ts',
  'apps/cli/test/mixed-formats.spec.ts',
  'apps/cli/test/released.spec.ts',
  'apps/cli/test/settings.spec.ts',
  'apps/cli/test/sign-off.spec.ts',
  'apps/cli/test/tutorial.spec.ts',
  'apps/cli/test/vendors.spec.ts',
  'apps/cli/test/votes.spec.ts',
  'libs/books/src/dialects/every-dialect.spec.ts',
  'libs/event-log/src/eventstoredb/*.spec.ts',
];
/** The only specs beside their source that need a database. */
const STORES = ['libs/event-log/src/{postgres,projections}/*.spec.ts'];
/** Specs in a `test` folder that need neither a database nor a build. */
const STATIC = ['apps/api/test/events-page.spec.ts', 'apps/cli/test/{corrections,layers,manual,worked-days}.spec.ts'];

const matching = (included, excluded = []) => [
  ...included.map((glob) => `**/${glob}`),
  ...excluded.map((glob) => `!**/${glob}`),
];

const common = {
  // Projects with one id share their compiled files.
  id: 'plumbline',
  testEnvironment: '<rootDir>/jest.environment.js',
  transform: { '\\.ts$': '<rootDir>/jest.transformer.js' },
  moduleNameMapper: Object.fromEntries(
    Object.entries(compilerOptions.paths).map(([alias, [path]]) => [`^${alias}$`, `<rootDir>/${path}`]),
  ),
  roots: ['<rootDir>/apps', '<rootDir>/libs'],
  testPathIgnorePatterns: ['/apps/console/'],
};

const withPostgres = {
  ...common,
  globalSetup: '<rootDir>/libs/event-log/test/start-postgres.js',
  globalTeardown: '<rootDir>/libs/event-log/test/stop-postgres.js',
};

module.exports = {
  testTimeout: 120_000,
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: matching(['{apps,libs}/*/src/**/*.spec.ts', ...STATIC], [...STORES, ...SLOW]),
    },
    {
      ...withPostgres,
      displayName: 'platform',
      testMatch: matching(['{apps,libs}/*/test/*.spec.ts', ...STORES], [...STATIC, ...SLOW]),
    },
    { ...withPostgres, displayName: 'slow', testMatch: matching(SLOW) },
    { ...common, displayName: 'reference', testMatch: matching(['test/reference/*.spec.ts']) },
  ],
};
