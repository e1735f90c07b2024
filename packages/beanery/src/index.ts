export * from '@beanery/core';
export * from '@beanery/context';
export * from '@beanery/aop';
