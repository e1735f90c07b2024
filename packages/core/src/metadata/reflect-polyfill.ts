// Installs Reflect.metadata and its kin. The order of the two imports matters.
import { restoreOtherPolyfill } from './other-polyfill';
import 'reflect-metadata';

restoreOtherPolyfill();
