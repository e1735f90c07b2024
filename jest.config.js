const everyTest = {
  testEnvironment: 'node',
  roots: ['<rootDir>/packages', '<rootDir>/examples'],
  testMatch: ['**/test/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/'],
  modulePathIgnorePatterns: ['/fixtures/.*package\\.json$'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/tsconfig.json' }] },
  moduleNameMapper: {
    '^beanery$': '<rootDir>/packages/beanery/src/index.ts',
    '^@beanery/(\\w+)/spi$': '<rootDir>/packages/$1/src/spi.ts',
    '^@?beanery/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
  },
  setupFiles: ['<rootDir>/scripts/jest-setup.js'],
};

/** The container's behaviour, which must be the same however a bean comes to be made. */
const behaviourSuite = {
  ...everyTest,
  testMatch: [
    '**/test/{compiler,container,message}/*.test.ts',
    '**/{aop,xml,testing}/test/*.test.ts',
    // The other web tests use Fastify, which generates code itself.
    '**/web/test/session-state.test.ts',
  ],
  // These start processes, which the settings here do not reach.
  testPathIgnorePatterns: [...everyTest.testPathIgnorePatterns, '/hosts\\.test\\.ts$'],
  moduleNameMapper: {
    ...everyTest.moduleNameMapper,
    '/compiler/threshold$': '<rootDir>/packages/core/test/compile-threshold.ts',
  },
};

/** @type {import('jest').Config} */
module.exports = {
  projects: [
    {
      ...everyTest,
      displayName: 'default',
      testPathIgnorePatterns: [...everyTest.testPathIgnorePatterns, '/test/compiler/'],
    },
    { ...behaviourSuite, displayName: 'compiled' },
    {
      ...behaviourSuite,
      displayName: 'no code generation',
      testEnvironment: '<rootDir>/scripts/jest-no-code-generation.js',
    },
  ],
  // Generous, because many tests start real processes; speed is the benchmark's concern.
  testTimeout: 120_000,
  // On a busy machine, a worker with nothing open takes about the default of 500 ms just to free its memory.
  workerGracefulExitTimeout: 5000,
};
