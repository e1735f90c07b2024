export { Cacheable, CacheEvict, CachePut } from './annotations';
export type { CacheAnnotation } from './annotations';
export { CacheManager } from './cache-manager';
export type { CacheManagerOptions, CacheSettings } from './cache-manager';
export { CacheException } from './errors';
export type { Cache } from './named-cache';
export type {
  CacheableOptions,
  CacheAttributes,
  CacheEvictOptions,
  CacheOperationOptions,
  FromArguments,
} from './options';
export type { CacheStore } from './stores/keyv-client';
export { SimpleKey } from './values/codec';
