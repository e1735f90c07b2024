// Lists the attributes and children that Spring's schemas, and its older DTDs, allow each element to have.

/** The values that an attribute may take. `undefined` allows any. */
type Choices = readonly string[] | undefined;

export interface Shape {
  readonly attributes: ReadonlyMap<string, Choices>;
  readonly children: ReadonlySet<string>;
  readonly hasText: boolean;
}

/** Stands for every element of a namespace that a handler reads. */
export const FOREIGN = '*';
const TEXT = '#text';

const FLAG = ['true', 'false'];
const FLAG_OR_DEFAULT = [...FLAG, 'default'];
const AUTOWIRE = ['no', 'byName', 'byType', 'constructor', 'autodetect', 'default'];

const UTIL = ['list', 'set', 'map', 'properties', 'constant', 'property-path'].map((name) => `util:${name}`);
export const VALUES = [
  'bean',
  'ref',
  'idref',
  'value',
  'null',
  'list',
  'array',
  'set',
  'map',
  'props',
  ...UTIL,
  FOREIGN,
];
const DECLARATIONS = [
  ...['bean', 'beans', 'alias', 'import', ...UTIL, 'aop:config', 'aop:aspectj-autoproxy', FOREIGN],
  ...['component-scan', 'annotation-config', 'property-placeholder', 'property-override'].map(
    (name) => `context:${name}`,
  ),
];

function shape(free: string, limited: Record<string, Choices> = {}, children: readonly string[] = []): Shape {
  const names = free.split(/\s+/).filter((name) => name !== '');
  return {
    attributes: new Map([...names.map((name): [string, Choices] => [name, undefined]), ...Object.entries(limited)]),
    children: new Set(children),
    hasText: children.includes(TEXT),
  };
}

const MERGE = { merge: FLAG_OR_DEFAULT };
const COLLECTION = shape('value-type', MERGE, VALUES);
const PROPERTY_FILES = { 'ignore-resource-not-found': FLAG, 'local-override': FLAG };
const CONFIGURER = 'location properties-ref file-encoding order';
const FILTER = shape('expression', { type: ['annotation', 'assignable', 'aspectj', 'regex', 'custom'] });
const PROXYING = { 'proxy-target-class': FLAG, 'expose-proxy': FLAG };
const ADVICE = 'method pointcut pointcut-ref arg-names';

const SHAPES: Record<string, Shape> = {
  beans: shape(
    'profile default-init-method default-destroy-method default-autowire-candidates default-dependency-check',
    { 'default-lazy-init': FLAG_OR_DEFAULT, 'default-merge': FLAG_OR_DEFAULT, 'default-autowire': AUTOWIRE },
    DECLARATIONS,
  ),
  import: shape('resource'),
  alias: shape('name alias'),
  bean: shape(
    'id name class parent scope depends-on init-method destroy-method factory-method factory-bean dependency-check',
    {
      abstract: FLAG,
      primary: FLAG,
      singleton: FLAG,
      'lazy-init': FLAG_OR_DEFAULT,
      lazyInit: FLAG_OR_DEFAULT,
      autowire: AUTOWIRE,
      'autowire-candidate': FLAG_OR_DEFAULT,
    },
    [
      ...['property', 'constructor-arg', 'qualifier', 'lookup-method', 'replaced-method', 'meta'],
      ...['aop:scoped-proxy', FOREIGN],
    ],
  ),
  property: shape('name value ref', {}, [...VALUES, 'meta']),
  'constructor-arg': shape('index name type value ref', {}, VALUES),
  qualifier: shape('type value', {}, ['attribute']),
  attribute: shape('key value'),
  meta: shape('key value'),
  'lookup-method': shape('name bean'),
  'replaced-method': shape('name replacer', {}, ['arg-type']),
  'arg-type': shape('match', {}, [TEXT]),

  ref: shape('bean local parent'),
  idref: shape('bean local'),
  value: shape('type', {}, [TEXT]),
  null: shape(''),
  list: COLLECTION,
  array: COLLECTION,
  set: COLLECTION,
  map: shape('key-type value-type', MERGE, ['entry']),
  entry: shape('key key-ref value value-ref value-type', {}, ['key', ...VALUES]),
  key: shape('', {}, VALUES),
  props: shape('value-type', MERGE, ['prop']),
  prop: shape('key', {}, [TEXT]),

  'util:list': shape('id scope list-class value-type', MERGE, VALUES),
  'util:set': shape('id scope set-class value-type', MERGE, VALUES),
  'util:map': shape('id scope map-class key-type value-type', MERGE, ['entry']),
  'util:properties': shape('id scope location value-type', { ...MERGE, ...PROPERTY_FILES }, ['prop']),
  'util:constant': shape('id static-field'),
  'util:property-path': shape('id path'),

  'context:annotation-config': shape(''),
  'context:property-placeholder': shape(`${CONFIGURER} null-value`, {
    ...PROPERTY_FILES,
    'trim-values': FLAG,
    'value-separator': [':'],
    'ignore-unresolvable': FLAG,
    'system-properties-mode': ['ENVIRONMENT', 'OVERRIDE', 'FALLBACK', 'NEVER'],
  }),
  'context:property-override': shape(CONFIGURER, { ...PROPERTY_FILES, 'ignore-unresolvable': FLAG }),
  'context:component-scan': shape(
    'base-package resource-pattern name-generator',
    { 'use-default-filters': FLAG, 'annotation-config': FLAG, 'scoped-proxy': ['no', 'interfaces', 'targetClass'] },
    ['context:include-filter', 'context:exclude-filter'],
  ),
  'context:include-filter': FILTER,
  'context:exclude-filter': FILTER,

  'aop:aspectj-autoproxy': shape('', PROXYING),
  'aop:scoped-proxy': shape('', { 'proxy-target-class': FLAG }),
  'aop:config': shape('', PROXYING, ['aop:pointcut', 'aop:advisor', 'aop:aspect']),
  'aop:pointcut': shape('id expression', { type: ['aspectj'] }),
  'aop:advisor': shape('id advice-ref pointcut pointcut-ref order'),
  'aop:aspect': shape(
    'id ref order',
    {},
    ['pointcut', 'before', 'after', 'after-returning', 'after-throwing', 'around'].map((name) => `aop:${name}`),
  ),
  'aop:before': shape(ADVICE),
  'aop:after': shape(ADVICE),
  'aop:around': shape(ADVICE),
  'aop:after-returning': shape(`${ADVICE} returning`),
  'aop:after-throwing': shape(`${ADVICE} throwing`),
};

export const GRAMMAR: ReadonlyMap<string, Shape> = new Map(Object.entries(SHAPES));
