export { Resource } from './io/resource';
export type { ReadLimits } from './io/resource';
export { ResourceLoader } from './io/resource-loader';
export type { ResourceLoaderAware } from './io/resource-loader';
export type { TextOptions } from './io/text';
export type { MessageArguments } from './message/message-format';
export { MessageSource, NoSuchMessageException } from './message/message-source';
export type { MessageLocale, MessageSourceAware } from './message/message-source';
