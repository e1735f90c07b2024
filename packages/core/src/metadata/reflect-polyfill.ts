// What importing Beanery does to the global Reflect. The order of the first two imports matters.
import { restoreOtherPolyfill } from './other-polyfill';
import 'reflect-metadata';
import { watchLegacyDecorators } from './wrappers';

restoreOtherPolyfill();
watchLegacyDecorators();
