import { AopUtils, type AnnotatedElement, type AnnotationCheck, type AnnotationType, type Method } from 'beanery';
import { CacheManager, durationOf } from './cache-manager';
import { formulasOf } from './formulas';
import type { CacheAttributes, OperationKind } from './options';

type Use = AnnotatedElement<CacheAttributes>;

/** Finds before the start what would fail at the first call. */
export function checkOperation(kind: OperationKind, use: Use, check: AnnotationCheck): void {
  checkManager(kind, use, check);
  durationOf('ttl', use.attributes.ttl, check);
  const method: Method | undefined = AopUtils.getMethod(use.beanClass, use.member!);
  if (method === undefined) return;
  const formulas = Object.values(formulasOf(kind, use.attributes, method, () => undefined));
  for (const name of new Set(formulas.flatMap((formula) => formula?.beanNames ?? []))) {
    if (check.findBeanNames(use.beanName, name).length > 0) continue;
    const message = `@${kind} on ${use.label} has an expression with @${name}, but it can use no bean of that name.`;
    check.error({ code: 'missing-bean', message, fix: 'define the bean, or correct its name.' });
  }
}

function managersOf({ beanName, attributes }: Use, check: AnnotationCheck): string[] {
  return check.findBeanNames(beanName, CacheManager, attributes.manager);
}

function checkManager(kind: OperationKind, use: Use, check: AnnotationCheck): void {
  const { manager } = use.attributes;
  const subject = `@${kind} on ${use.label}`;
  const names = managersOf(use, check);
  if (names.length === 0 && manager !== undefined) {
    const message = `${subject} asks for the CacheManager '${manager}', but there is none of that name.`;
    check.error({ code: 'missing-bean', message, fix: 'define it, or leave the option manager out.' });
  } else if (names.length > 1) {
    check.error({
      code: 'ambiguous-bean',
      message: `${subject} needs one CacheManager, but there are ${names.length}: ${names.join(', ')}.`,
      fix: `mark one @Primary, or choose it, as in { manager: '${names[0]}' }.`,
    });
  }
}

/** For each list of a context's uses, the first method with default keys on each cache. */
const firstUses = new WeakMap<readonly Use[], Map<string, Use>>();

/** A default key does not name the method, so two methods would answer each other's calls. */
export function checkDefaultKeys(annotation: AnnotationType<CacheAttributes>, use: Use, check: AnnotationCheck): void {
  if (use.attributes.key !== undefined) return;
  const cacheOf = (each: Use): string => JSON.stringify([each.attributes.name, managersOf(each, check)]);
  const uses = check.usesOf(annotation);
  if (!firstUses.has(uses)) {
    const withDefaultKeys = uses.filter(({ attributes }) => attributes.key === undefined);
    firstUses.set(uses, new Map(withDefaultKeys.reverse().map((each) => [cacheOf(each), each])));
  }
  const first = firstUses.get(uses)!.get(cacheOf(use))!;
  if (first.beanClass === use.beanClass && first.member === use.member) return;
  check.warn({
    code: 'shared-cache-keys',
    message:
      `${first.label} and ${use.label} both use the cache '${use.attributes.name}' with default keys, ` +
      "so for equal arguments one gives the other's result.",
    fix: 'give each a cache of its own. If they are meant to share entries, give one of them a key.',
  });
}
