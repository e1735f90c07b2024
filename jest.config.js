/** @type {import('jest').Config} */
module.exports = {
  testEnvironment: 'node',
  roots: ['<rootDir>/packages', '<rootDir>/examples'],
  testMatch: ['**/test/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/'],
  modulePathIgnorePatterns: ['/fixtures/.*package\\.json$'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/tsconfig.json' }] },
  moduleNameMapper: {
    '^beanery$': '<rootDir>/packages/beanery/src/index.ts',
    '^@beanery/(\\w+)/internal$': '<rootDir>/packages/$1/src/internal.ts',
    '^@?beanery/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
  },
  setupFiles: ['<rootDir>/scripts/jest-setup.js'],
  // Generous, because many tests start real processes; speed is the benchmark's concern.
  testTimeout: 120_000,
};
