// Finds the decorators and options of aspects that are written where they have no effect.
import { isDeepStrictEqual } from 'node:util';
import type { Class } from '@beanery/core';
import { classInfo, findUse, markers, origins, type BeanInfo } from '@beanery/core/spi';
import { problemAbout, type Origin } from '../advice/origin';
import type { AopConfig } from './config';
import { ASPECT_OPTIONS, NAMED_POINTCUT, type AspectOptions } from './decorators';
import type { ProblemLog } from './problem-log';
import { isAdviceMethod, type Roles } from './roles';
import { adviceMethodsOf, type BeanRule } from './rule-reader';

const ASPECT_OPTION_NAMES = ['name', 'inject', 'initMethod', 'destroyMethod'] satisfies (keyof AspectOptions)[];
const INSTANTIATION_MODEL = /^per(this|target|typewithin|cflow|cflowbelow)\(/;
// Spring has these options. An application that copies them works, unless it also counts on `AopContext`.
const SPRING_OPTIONS = ['proxyTargetClass', 'exposeProxy'];

export function reportIdleDeclarations(roles: Roles, rules: readonly BeanRule[], log: ProblemLog): void {
  const activeMethodsOf = ({ name }: BeanInfo): (string | undefined)[] =>
    rules.flatMap(({ advice }) => (advice.beanName === name ? advice.outline().map((each) => each.name) : []));
  for (const bean of roles.unmarked) reportUnmarked(bean, activeMethodsOf(bean), roles.aspects, log);
  for (const bean of roles.aspects) {
    reportAspectOptions(bean, log);
    if (activeMethodsOf(bean).length === 0) reportEmptyAspect(bean, log);
  }
  for (const { bean, config } of roles.configs) reportAutoProxyOptions(bean, config, log);
}

/** The advice does run if XML names its method, or if an aspect inherits it. */
function reportUnmarked(
  bean: BeanInfo,
  activeMethods: readonly (string | undefined)[],
  aspects: readonly BeanInfo[],
  log: ProblemLog,
): void {
  for (const { annotated, origin } of adviceMethodsOf(bean, bean.type as Class)) {
    const { owner, member } = annotated;
    if (activeMethods.includes(String(member.name)) || aspects.some(({ keys }) => keys.includes(owner))) continue;
    const fix = `put @Aspect() on ${origins.simpleNameOf(bean.type as Class)}, or remove the advice.`;
    log.warnings.push(problemAbout(origin, 'advice-outside-aspect', 'never runs, since its class is no @Aspect.', fix));
  }
}

function reportAspectOptions(bean: BeanInfo, log: ProblemLog): void {
  const { ownAnnotations } = classInfo(bean.type as Class);
  const origin = originOfAspect(bean);
  const inForce: Record<string, unknown> = { ...findUse(ownAnnotations, markers.component)?.attributes };
  for (const [name, value] of Object.entries(findUse(ownAnnotations, ASPECT_OPTIONS)?.attributes ?? {})) {
    if (!(ASPECT_OPTION_NAMES as string[]).includes(name)) {
      log.unknownOption(origin, name, ASPECT_OPTION_NAMES);
    } else if (value !== undefined && !isDeepStrictEqual(value, inForce[name])) {
      const text = `has the option "${name}", which is not used, since another decorator makes the class a component.`;
      log.warnings.push(
        problemAbout(origin, 'ignored-aspect-option', text, 'remove that decorator: @Aspect is enough.'),
      );
    } else if (name === 'name' && INSTANTIATION_MODEL.test(String(value))) {
      const text = `takes "${value}" as the bean's name. There are no aspects for each target.`;
      const fix = 'remove it, and keep what belongs to each target in a WeakMap.';
      log.warnings.push(problemAbout(origin, 'ignored-aspect-option', text, fix));
    }
  }
}

function reportEmptyAspect(bean: BeanInfo, log: ProblemLog): void {
  const info = classInfo(bean.type as Class);
  if (info.decoratedMembers(isAdviceMethod).length + info.annotatedMembers(NAMED_POINTCUT).length > 0) return;
  const fix = 'mark a method with @Around, @Before or another advice, or make the class a @Component.';
  log.hints.push(problemAbout(originOfAspect(bean), 'idle-aspect', 'has no advice and no pointcut.', fix));
}

function reportAutoProxyOptions(bean: BeanInfo, { unknownOptions = [], source }: AopConfig, log: ProblemLog): void {
  const origin = { label: '@EnableAspectJAutoProxy', bean: bean.name, source };
  for (const name of unknownOptions) {
    if (!SPRING_OPTIONS.includes(name)) {
      log.unknownOption(origin, name, ['mode']);
      continue;
    }
    const fix = 'remove it. An advised bean keeps its class, and in the mode "weave" calls on `this` are advised.';
    log.hints.push(problemAbout(origin, 'ignored-aspect-option', `ignores Spring's option "${name}".`, fix));
  }
}

function originOfAspect({ name, type, definition }: BeanInfo): Origin {
  return { label: `@Aspect ${origins.simpleNameOf(type as Class)}`, bean: name, source: definition.source };
}
