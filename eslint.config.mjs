import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

// Imports run one way: a library may use those in the rows above its own, and no app.
const PURE = ['refusal', 'calendar', 'methodologies', 'engine', 'simulator'];
const LAYERS = [
  ...PURE,
  'books',
  'data-folder',
  'event-log',
  'jobs',
  'seals',
  'backups',
  'access',
  'market-data',
  'indexes',
  'governance',
  'extracts',
  'audit',
  'dissemination',
  'notifications',
];
const PURE_PACKAGES = ['decimal\\.js', 'zod'];
const NO_SERVER = ['books', 'data-folder', 'seals', 'backups', 'extracts'];
const TESTS = ['**/*.spec.ts', '**/test/**'];

const NO_REACHING_IN = { regex: '^\\.\\./.*/src(/|$)', message: 'Import another library by its @plumbline name.' };

function layerRule(library) {
  const below = LAYERS.slice(0, LAYERS.indexOf(library));
  const patterns = [
    NO_REACHING_IN,
    {
      regex: `^@plumbline/(?!(${below.join('|')})(/plain)?$)`,
      message: `${library} may import only ${below.join(', ') || 'itself'}.`,
    },
  ];
  if (PURE.includes(library)) {
    patterns.push({
      regex: `^(?!\\.|@plumbline/|(${PURE_PACKAGES.join('|')})$)`,
      message: 'A pure library has no I/O and no framework.',
    });
  }
  if (NO_SERVER.includes(library)) {
    patterns.push({
      regex: `^(@nestjs/|typeorm|@plumbline/(?!(${[...PURE, ...NO_SERVER].join('|')}|.+/plain)$))`,
      message: 'This library is loaded by commands that need no server.',
    });
  }
  return {
    files: [`libs/${library}/src/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

const impure = 'A pure library has no clock, randomness, locale or time zone.';
const purityRule = {
  files: PURE.map((library) => `libs/${library}/src/**`),
  ignores: [...TESTS, 'libs/calendar/src/time-zone.ts'],
  rules: {
    'no-restricted-globals': [
      'error',
      ...['Date', 'Intl', 'process', 'performance', 'crypto', 'fetch', 'setTimeout', 'console', 'globalThis'].map(
        (name) => ({ name, message: impure }),
      ),
    ],
    'no-restricted-properties': [
      'error',
      { object: 'Math', property: 'random', message: impure },
      ...['localeCompare', 'toLocaleString', 'toLocaleLowerCase', 'toLocaleUpperCase'].map((property) => ({
        property,
        message: impure,
      })),
    ],
  },
};

const noSystemClock = 'Ask the injected Clock for the time, or performance.now() for a duration.';
const clockRule = {
  files: ['libs/*/src/**', 'apps/{api,worker}/src/**'],
  ignores: [...TESTS, 'libs/event-log/src/clock.ts'],
  rules: {
    'no-restricted-syntax': [
      'error',
      { selector: "NewExpression[callee.name='Date'][arguments.length=0]", message: noSystemClock },
      { selector: "MemberExpression[object.name='Date'][property.name='now']", message: noSystemClock },
    ],
  },
};

const thinClientRule = {
  files: ['apps/cli/src/**'],
  ignores: [...TESTS, 'apps/cli/src/start-platform.ts'],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          NO_REACHING_IN,
          {
            regex: `^(@nestjs/|typeorm|@plumbline/(?!(${[...PURE, ...NO_SERVER].join('|')})$))`,
            allowTypeImports: true,
            message: 'The command line reaches the platform over HTTP.',
          },
        ],
      },
    ],
  },
};

export default defineConfig(
  { ignores: ['dist', 'coverage', 'test-results', 'apps/console/src/api/schema.d.ts'] },
  js.configs.recommended,
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['**/*.{ts,tsx}'], extends: [ts.configs.strict] },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './apps/console/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowEmpty: true, allowWithDecorator: true }],
      // DTOs and entities are classes only to carry decorators; plain objects stand for them.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-misused-spread': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  ...LAYERS.map(layerRule),
  purityRule,
  clockRule,
  thinClientRule,
);
