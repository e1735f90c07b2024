// Gives a hint for each part of a file that is accepted, so that Spring's files run as they are, but has no effect.
import { RuntimeBeanReference } from '@beanery/core';
import type { Element } from '../document/element';
import type { DefinitionTarget } from '../read/target';

interface IgnoredAttribute {
  readonly name: string;
  /** These values ask for what happens anyway. */
  readonly harmless: RegExp;
  readonly fix: string;
}

const NO_CHECK = { harmless: /^(none|default)$/, fix: 'remove it. Mark a property that must be set with @Autowired.' };
const EXPOSE_PROXY = {
  name: 'expose-proxy',
  harmless: /^false$/,
  fix: 'remove it. There is no AopContext, and in the mode "weave" calls on `this` are advised.',
};
const PROPERTIES_TYPE = { name: 'value-type', harmless: /\bString$/, fix: 'remove it, or use a <map>.' };

const ATTRIBUTES = new Map<string | undefined, readonly IgnoredAttribute[]>([
  ['beans', [{ name: 'default-dependency-check', ...NO_CHECK }]],
  ['bean', [{ name: 'dependency-check', ...NO_CHECK }]],
  ['props', [PROPERTIES_TYPE]],
  ['util:properties', [PROPERTIES_TYPE]],
  ['util:list', [{ name: 'list-class', harmless: /^java\.util\.\w+$/, fix: 'remove it: the list is an array.' }]],
  [
    'context:component-scan',
    [{ name: 'annotation-config', harmless: /^true$/, fix: 'remove it: decorators always apply.' }],
  ],
  ['aop:config', [EXPOSE_PROXY]],
  ['aop:aspectj-autoproxy', [EXPOSE_PROXY]],
]);

const INNER_BEAN_FIX = 'remove it. An inner bean is made with the bean that holds it, and no other bean can inject it.';
const INNER_BEAN_ATTRIBUTES: readonly IgnoredAttribute[] = [
  { name: 'scope', harmless: /^(singleton|prototype)$/, fix: INNER_BEAN_FIX },
  { name: 'lazy-init', harmless: /^(false|default)$/, fix: INNER_BEAN_FIX },
  { name: 'primary', harmless: /^false$/, fix: INNER_BEAN_FIX },
];

const ELEMENT_FIXES = new Map<string | undefined, string>([
  ['meta', 'remove it, or make it a comment.'],
  ['arg-type', 'remove it: a method has no overloads.'],
]);

/** Looks at a declaration and at everything in it. `bean` is the nearest `<bean>` around the element. */
export function hintAtIgnored(element: Element, target: DefinitionTarget, bean?: Element, parent?: Element): void {
  const { kind } = element;
  if (kind === undefined || kind === 'description') return;
  const fix = ELEMENT_FIXES.get(kind) ?? (kind === 'aop:aspect' ? fixForIdleAspect(element) : undefined);
  if (fix !== undefined) target.hintIgnored(element, `<${element.name}>`, fix);
  hintAtIgnoredAttributes(element, target);
  if (kind === 'bean' && parent !== undefined) hintAtIgnoredAttributes(element, target, INNER_BEAN_ATTRIBUTES);
  if (element.flag('merge') === true) hintAtIdleMerge(element, target, bean, parent);
  for (const child of element.children) hintAtIgnored(child, target, kind === 'bean' ? element : bean, element);
}

export function hintAtIgnoredAttributes(
  element: Element,
  target: DefinitionTarget,
  ignored = ATTRIBUTES.get(element.kind),
): void {
  for (const { name, harmless, fix } of ignored ?? []) {
    const word = element.word(name);
    if (word !== undefined && !harmless.test(word)) target.hintIgnored(element.place(name), `${name}="${word}"`, fix);
  }
}

function fixForIdleAspect(aspect: Element): string | undefined {
  const hasAdvice = aspect.children.some(({ kind }) => kind !== 'aop:pointcut' && kind !== 'description');
  return hasAdvice || aspect.word('ref') === undefined ? undefined : 'give it advice, or remove its ref.';
}

/** Only the value of a property or an argument is merged, and only with what a parent definition spells out. */
function hintAtIdleMerge(collection: Element, target: DefinitionTarget, bean?: Element, holder?: Element): void {
  const hint = (fix: string): void => target.hintIgnored(collection.place('merge'), 'merge="true"', fix);
  const parentName = bean?.word('parent');
  if (holder?.kind !== 'property' && holder?.kind !== 'constructor-arg') {
    return hint('remove it. Only the whole value of a property or an argument is merged.');
  }
  if (parentName === undefined) return hint('give the bean a parent, or remove it.');
  const [head, ...rest] = holder.word('name')?.split('.') ?? [];
  if (rest.length === 0) return;
  target.lastSteps.push(() => {
    const inherited = target.registry.definitions.get(target.registry.canonicalName(parentName))?.getPropertyValues();
    if (inherited?.contains(holder.required('name')) || !(inherited?.get(head) instanceof RuntimeBeanReference)) return;
    hint(`make "${head}" an inner bean of the parent. The collections of a referenced bean are replaced, not merged.`);
  });
}
