import { dirname, isAbsolute, join } from 'node:path';
import type { ComponentScanOptions, TypeFilter } from '@beanery/context';
import type { Class } from '@beanery/core';
import { classInfo, formatLocation } from '@beanery/core/spi';
import { hasMethod, messageOf, nearestNames, type Procedure } from '@beanery/support';
import type { Element } from '../document/element';
import { locatingErrors } from '../document/places';
import type { BeansSection } from '../read/section';
import { wildcardPattern } from '../wildcards';

type ClassFunction<T> = (type: Class, qualifiedName: string) => T;

const IS_PATH = /^\.|[\\/]/;
const PACKAGE_WILDCARDS = { '.**': '(?:\\.[^.]+)*', '**': '.*', '*': '[^.]*' };
const RESOURCE_WILDCARDS = { '**/': '(?:.*\\.)?', '*': '[^.]*', '?': '[^.]', '/': '\\.' };
const TYPE_WILDCARDS = { '..': '\\.(?:.*\\.)?', '*': '[^.]*' };

/** Registers the components where the element stands, so that a later `<bean>` overrides its namesake. */
export function* scanComponents(element: Element, section: BeansSection): Procedure<void> {
  const { target, settings, defaults } = section;
  const options: ComponentScanOptions = {
    useDefaultFilters: element.flag('use-default-filters'),
    includeFilters: element.childrenOfKind('context:include-filter').map((filter) => readFilter(filter, section)),
    excludeFilters: element.childrenOfKind('context:exclude-filter').map((filter) => readFilter(filter, section)),
    nameGenerator: element.word('name-generator')
      ? functionIn(element, 'name-generator', 'generateBeanName', section)
      : undefined,
  };
  const scopedProxy = (element.word('scoped-proxy') ?? 'no') !== 'no';
  const written = target.resolve(element.required('base-package'));
  const countBefore = target.registry.definitions.size;
  target.hasScanned = true;
  for (const base of written.match(/[^,;\s]+/g) ?? []) {
    const classes = yield* classesUnder(base, element, section);
    const wanted = classes.filter(resourceFilter(element, base, section));
    yield* target.host.selectNow(wanted, options, { ...settings, ...(scopedProxy && { scopedProxy }) });
  }
  const { candidates } = defaults;
  if (candidates === undefined) return;
  for (const [name, definition] of [...target.registry.definitions].slice(countBefore)) {
    definition.autowireCandidate ??= candidates.test(name);
  }
}

/** Finds the classes in the package's folders on the class path, and those that the option `classes` puts in it. */
function* classesUnder(base: string, element: Element, { target, file }: BeansSection): Procedure<Class[]> {
  const { classes, modules, roots } = target.classSources;
  const { caller } = target.options;
  const holdsClasses = (folder: string): boolean => modules.holdsClasses(folder);
  let folders: string[];
  const found: Class[] = [];
  if (IS_PATH.test(base)) {
    const places = isAbsolute(base) ? [base] : modules.index.placesOf(base, dirname(file ?? caller.file ?? '.'));
    folders = [places.find(holdsClasses) ?? places[0]];
  } else {
    const isPattern = base.includes('*');
    const path = join(...base.split('.'), isPattern ? '**' : '');
    folders = (isPattern ? modules.index.codeRoots : roots()).map((root) => join(root, path)).filter(holdsClasses);
    const inPackage = wildcardPattern([`${base}.**`], PACKAGE_WILDCARDS);
    for (const [name, type] of Object.entries(classes)) if (inPackage.test(packageOf(name))) found.push(type);
  }
  for (const folder of folders) found.push(...(yield* modules.scan(folder)));
  if (found.length > 0 || folders.length > 0) return found;

  const [nearest] = nearestNames(
    base,
    new Set([...modules.index.qualifiedNames, ...Object.keys(classes)].flatMap(packagesOf)),
  );
  const searched = roots().map((root) => formatLocation(root));
  throw element.error(
    `The package ${base} holds no class.`,
    nearest === undefined ? `name a folder on the class path (${searched.join(', ')}).` : `did you mean ${nearest}?`,
    'base-package',
    'empty-scan',
  );
}

function packageOf(qualifiedName: string): string {
  return qualifiedName.slice(0, Math.max(0, qualifiedName.lastIndexOf('.')));
}

function packagesOf(qualifiedName: string): string[] {
  const name = packageOf(qualifiedName);
  return name === '' ? [] : [name, ...packagesOf(name)];
}

/** `resource-pattern` speaks of Java's files, one to a class, so it is matched against the classes' names. */
function resourceFilter(element: Element, base: string, { target }: BeansSection): (type: Class) => boolean {
  const written = element.word('resource-pattern')?.replace(/\.(class|[jt]s)$/, '');
  if (written === undefined) return () => true;
  const pattern = wildcardPattern([IS_PATH.test(base) ? `**/${written}` : `${base}/${written}`], RESOURCE_WILDCARDS);
  return (type) => pattern.test(target.classSources.qualifiedNameOf(type));
}

function readFilter(filter: Element, section: BeansSection): TypeFilter {
  const expression = section.target.resolve(filter.required('expression'));
  switch (filter.required('type')) {
    case 'regex':
      try {
        return new RegExp(`^(?:${expression})$`);
      } catch (error) {
        throw filter.error(`${messageOf(error)}.`, 'correct the expression.', 'expression');
      }
    case 'aspectj':
      return typePatternFilter(expression, section);
    case 'custom':
      return functionIn(filter, 'expression', 'match', section);
    default: {
      const found = locatingErrors(filter.place('expression'), () => section.classes.find(expression));
      if (typeof found === 'function') return found as TypeFilter;
      throw filter.error(`${expression} is no annotation, class or token.`, 'name one of these.', 'expression');
    }
  }
}

/** Reads a pattern such as `shop..*Service+`, where the plus includes subtypes. */
function typePatternFilter(expression: string, { target }: BeansSection): ClassFunction<boolean> {
  const pattern = wildcardPattern([expression.replace(/\+$/, '').replace(/^\*$/, '*..*')], TYPE_WILDCARDS);
  const hasName = (type: Class): boolean => pattern.test(target.classSources.qualifiedNameOf(type));
  return (type) => (expression.endsWith('+') ? classInfo(type).keys : [type]).some(hasName);
}

/** Gives the function that an attribute names, or the `method` of the class that it names. */
function functionIn<T>(element: Element, attribute: string, method: string, section: BeansSection): ClassFunction<T> {
  const name = element.required(attribute);
  const found = locatingErrors(element.place(attribute), () => section.classes.find(name));
  if (typeof found === 'function' && hasMethod(found.prototype, method)) {
    const instance = new (found as new () => Record<string, ClassFunction<T>>)();
    return (type, qualifiedName) => instance[method](type, qualifiedName);
  }
  if (typeof found === 'function' && !String(found).startsWith('class')) return (...args) => found(...args) as T;
  throw element.error(`${name} cannot be called.`, `name a function, or a class with ${method}().`, attribute);
}
