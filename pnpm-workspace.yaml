packages:
  - packages/*
  - examples/*

ignoredBuiltDependencies:
  - '@parcel/watcher'
  - '@swc/core'
  - esbuild
  - unrs-resolver

# pnpm would install the root's optional peers, which `npm start` does not need.
overrides:
  beanery>bullmq: '-'
  beanery>express: '-'
  beanery>fastify: '-'
