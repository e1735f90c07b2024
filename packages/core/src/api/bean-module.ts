import type { Key } from './keys';

/** A group of beans that keeps all but its exports to itself. */
export interface BeanModule {
  /** No other module of the container has this name. */
  readonly name: string;
  readonly exports: readonly Key[];
}

/** The module that a bean belongs to, and whether it is hidden from all others. */
export interface Membership {
  readonly module: BeanModule;
  readonly isPrivate: boolean;
}

/** Gives the name that a private bean is registered under when another bean has its own. */
export function qualifiedBeanName(module: BeanModule, name: string): string {
  return `${module.name}/${name}`;
}

/** Gives the name that a bean has inside its module. */
export function localBeanName(name: string, membership: Membership | undefined): string {
  const prefix = membership === undefined ? '' : qualifiedBeanName(membership.module, '');
  return name.startsWith(prefix) ? name.slice(prefix.length) : name;
}
