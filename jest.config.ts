import type { Config } from 'jest';

const common: Config = {
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/tsconfig.json' }] },
  moduleNameMapper: {
    '^structgate$': '<rootDir>/src/core',
    '^structgate/(express|koa)$': '<rootDir>/src/adapters/$1',
    '^structgate/locales$': '<rootDir>/src/core/locales',
    '^structgate/xml$': '<rootDir>/src/xml',
    '^structgate/generate$': '<rootDir>/src/cli/generate',
  },
  // In Jest's sandbox, each use of a global is a slow call. These become plain variables.
  sandboxInjectedGlobals: [
    'Array',
    'BigInt',
    'JSON',
    'Map',
    'Math',
    'Number',
    'Object',
    'Reflect',
    'Set',
    'String',
    'Symbol',
  ],
  roots: ['<rootDir>/src', '<rootDir>/test'],
  // A package of its own, which Node's test runner runs.
  modulePathIgnorePatterns: ['<rootDir>/test/integrations/'],
};

const suites = (...folders: string[]): string[] =>
  folders.map((folder) => `<rootDir>/test/${folder}/**/*.test.ts`);

const config: Config = {
  testTimeout: 30_000,
  // Jest would leave one core idle, which on two cores doubles the time.
  maxWorkers: '100%',
  collectCoverageFrom: ['src/**/*.ts'],
  coverageReporters: [['text', { skipFull: true }], 'html', 'json'],
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: suites(
        'core',
        'properties',
        'adapters',
        'xml',
        'openapi',
        'cli',
        'source',
        'docs',
      ),
    },
    {
      ...common,
      displayName: 'no-eval',
      testMatch: suites('core'),
      setupFilesAfterEnv: ['<rootDir>/test/support/no-eval-setup.ts'],
    },
    // These run the built package, in processes of their own, as bundlers make it, and in a browser.
    { ...common, displayName: 'system', testMatch: suites('system') },
    ...['browser', 'node'].map((platform) => ({
      ...common,
      displayName: `bundled-${platform}`,
      testMatch: suites('core', 'xml'),
      moduleNameMapper: {
        '^structgate(?:/locales|/xml)?$': `<rootDir>/.scratch/bundled/${platform}.js`,
      },
    })),
    { ...common, displayName: 'browser', testMatch: suites('browser') },
  ],
};

// Node 22 and later load this file themselves, as the CommonJS that package.json says it is.
module.exports = config;
