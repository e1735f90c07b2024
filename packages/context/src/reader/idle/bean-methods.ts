// @lazy-part decorator-checks
import type { Class } from '@beanery/core';
import { classInfo, origins, type Container } from '@beanery/core/spi';
import { BEAN } from '../../decorators/beans';
import type { Misuse } from './misuse';

type Catalog = Container['catalog'];

/** The `@Bean` methods of a factory's product are not read. */
export function unreadBeanMethodOfProduct(type: Class, catalog: Catalog): Misuse | undefined {
  const name = origins.simpleNameOf(type);
  return unread(type, catalog, 'is made by a factory', `register ${name} itself, or @Import it.`);
}

/** Nor are those of a class that a scan has passed over. */
export function unreadBeanMethodOfScanned(type: Class, catalog: Catalog): Misuse | undefined {
  const fix = 'put @Configuration on it. If it is a base class that nothing here extends, move it out of the scan.';
  return unread(type, catalog, 'has no stereotype', fix);
}

function unread(type: Class, catalog: Catalog, reason: string, fix: string): Misuse | undefined {
  const method = classInfo(type).annotatedMembers(BEAN).at(0)?.member.name;
  if (method === undefined || isRead(type, catalog)) return undefined;
  const complaint = `${reason}, so its @Bean method ${String(method)}() defines no bean`;
  return { list: 'hints', code: 'misplaced-decorator', complaint, fix };
}

/** Whether the class or a subclass is registered, or was left out on purpose. */
function isRead(type: Class, catalog: Catalog): boolean {
  return (
    catalog.ofType(type).some(({ constructed }) => constructed) ||
    catalog.registry.skipped.some(({ keys }) => keys.includes(type))
  );
}
