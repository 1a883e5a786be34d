const { compilerOptions } = require('./tsconfig.base.json');

const common = {
  transform: { '\\.ts$': ['ts-jest', { tsconfig: 'tsconfig.base.json' }] },
  moduleNameMapper: Object.fromEntries(
    Object.entries(compilerOptions.paths).map(([alias, [path]]) => [`^${alias}$`, `<rootDir>/${path}`]),
  ),
  roots: ['<rootDir>/apps', '<rootDir>/libs'],
};

module.exports = {
  testTimeout: 120_000,
  maxWorkers: 2,
  projects: [
    {
      ...common,
      displayName: 'product',
      testMatch: ['**/*.spec.ts'],
      testPathIgnorePatterns: ['/test/reference/', '/apps/console/'],
      globalSetup: '<rootDir>/libs/event-log/test/start-postgres.js',
      globalTeardown: '<rootDir>/libs/event-log/test/stop-postgres.js',
    },
    { ...common, displayName: 'reference', testMatch: ['**/test/reference/*.spec.ts'] },
  ],
};
