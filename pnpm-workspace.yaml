packages:
  - packages/*
  - examples/*

ignoredBuiltDependencies:
  - '@parcel/watcher'
  - '@prisma/engines'
  - '@swc/core'
  - esbuild
  - prisma
  - unrs-resolver

# pnpm would install the root's optional peers, which `npm start` does not need.
overrides:
  beanery>bullmq: '-'
  beanery>express: '-'
  beanery>fastify: '-'
