import {
  BeanDefinitionBuilder,
  BeansException,
  DefaultListableBeanFactory,
  GenericBeanDefinition,
  ManagedList,
  ManagedMap,
  RuntimeBeanReference,
  TypedStringValue,
  type BeanDefinitionSettings,
  type Class,
} from 'beanery/core';

class Engine {
  power = 0;
  maker?: string;
}

class Car {
  engine?: Engine;
  spare?: Engine;
  parts?: unknown;
  readonly args: unknown[];
  constructor(...args: unknown[]) {
    this.args = args;
  }
}

function define(beanClass: Class | undefined, values: object = {}, settings: BeanDefinitionSettings = {}) {
  const definition = new GenericBeanDefinition({ beanClass, ...settings });
  for (const [name, value] of Object.entries(values)) definition.getPropertyValues().add(name, value);
  return definition;
}

function factoryOf(definitions: Record<string, GenericBeanDefinition>, parent?: DefaultListableBeanFactory) {
  const factory = new DefaultListableBeanFactory(parent);
  for (const [name, definition] of Object.entries(definitions)) factory.registerBeanDefinition(name, definition);
  return factory;
}

function codesOf(action: () => unknown): string[] {
  try {
    action();
    return [];
  } catch (error) {
    return (error as BeansException).problems.map(({ code }) => code);
  }
}

const ref = (name: string) => new RuntimeBeanReference(name);

test('a builder defines arguments, properties and references', () => {
  const factory = factoryOf({
    car: BeanDefinitionBuilder.genericBeanDefinition(Car)
      .addConstructorArgValue('red')
      .addConstructorArgReference(Engine)
      .addPropertyReference('engine', 'engine')
      .getBeanDefinition(),
    engine: BeanDefinitionBuilder.genericBeanDefinition(Engine).addPropertyValue('power', 90).getBeanDefinition(),
  });

  const { args, engine } = factory.getBean(Car);

  expect(args).toEqual(['red', { power: 90 }]);
  expect(engine).toBe(args[1]);
});

test("text is converted to its stated type, or to that of the property's initial value", () => {
  const factory = factoryOf({
    engine: define(Engine, { power: new TypedStringValue('90'), maker: new TypedStringValue('true', Boolean) }),
  });

  expect(factory.getBean(Engine)).toEqual({ power: 90, maker: true });
});

test('a property is set through its setX method or its accessor', () => {
  class Lamp {
    readonly calls: unknown[] = [];
    setColour(colour: string) {
      this.calls.push(colour);
    }
    set watts(watts: number) {
      this.calls.push(watts);
    }
  }

  expect(factoryOf({ lamp: define(Lamp, { colour: 'red', watts: 5 }) }).getBean(Lamp).calls).toEqual(['red', 5]);
});

test('a prototype is new each time, and takes arguments from the lookup', () => {
  const factory = factoryOf({ car: define(Car, {}, { scope: 'prototype' }) });

  expect(factory.getBean(Car)).not.toBe(factory.getBean(Car));
  expect(factory.getBean(Car, { args: ['blue', 2] }).args).toEqual(['blue', 2]);
  expect(factory.getBean(Car).args).toEqual([]);
});

test('a bean comes from a static method, a method of another bean, or a supplier', () => {
  class Works {
    static standard(power: number) {
      return Object.assign(new Engine(), { power });
    }
    custom() {
      return Works.standard(200);
    }
  }
  const factory = factoryOf({
    works: define(Works),
    standard: BeanDefinitionBuilder.rootBeanDefinition(Works, 'standard')
      .addConstructorArgValue(90)
      .getBeanDefinition(),
    custom: define(undefined, {}, { factoryBeanName: 'works', factoryMethodName: 'custom' }),
    supplied: define(Engine, { maker: 'us' }, { instanceSupplier: () => Works.standard(1) }),
  });

  expect(['standard', 'custom', 'supplied'].map((name) => factory.getBean(name))).toEqual([
    { power: 90 },
    { power: 200 },
    { power: 1, maker: 'us' },
  ]);
});

test('a registered singleton is injected by its type, and its name cannot be taken twice', () => {
  const engine = new Engine();
  const factory = factoryOf({ car: define(Car, { engine: new RuntimeBeanReference(Engine) }) });
  factory.registerSingleton('engine', engine);

  expect(codesOf(() => factory.registerSingleton('engine', new Engine()))).toEqual(['duplicate-name']);
  expect(factory.getBean(Car).engine).toBe(engine);
});

test('aliases may be chained, and never loop', () => {
  const factory = factoryOf({ engine: define(Engine) });
  factory.registerAlias('engine', 'motor');
  factory.registerAlias('motor', 'drive');

  expect(factory.getBean('drive')).toBe(factory.getBean('engine'));
  expect(() => factory.registerAlias('drive', 'motor')).toThrow(BeansException);
});

test('an InstantiationStrategy replaces new', () => {
  const factory = factoryOf({ engine: define(Engine, { power: 5 }, { scope: 'prototype' }) });
  factory.setInstantiationStrategy({
    instantiate: (type, args, name) => Object.assign(Reflect.construct(type, args), { maker: name }),
  });

  for (let use = 0; use < 3; use++) expect(factory.getBean(Engine)).toEqual({ power: 5, maker: 'engine' });
});

test.each([
  ['a', 'b', 'c'],
  ['b', 'c', 'a'],
  ['c', 'a', 'b'],
])('a cycle with one property in it resolves when %s is asked for first', (...names) => {
  const needing = (name: string) =>
    BeanDefinitionBuilder.genericBeanDefinition(Car).addConstructorArgReference(name).getBeanDefinition();
  const factory = factoryOf({ a: needing('b'), b: needing('c'), c: define(Car, { parts: ref('a') }) });

  const { a, b, c } = Object.fromEntries(names.map((name) => [name, factory.getBean(name, Car)]));

  expect([a.args[0] === b, b.args[0] === c, c.parts === a]).toEqual([true, true, true]);
});

test('a bean that waits for a constructor in one cycle is still there for another', () => {
  const needing = (name: string) => BeanDefinitionBuilder.genericBeanDefinition(Car).addConstructorArgReference(name);
  const factory = factoryOf({
    a: needing('b').addPropertyReference('parts', 'c').getBeanDefinition(),
    b: define(Car, { parts: ref('c') }),
    c: needing('a').getBeanDefinition(),
  });

  const [a, b, c] = ['a', 'b', 'c'].map((name) => factory.getBean(name, Car));

  expect([a.args[0] === b, a.parts === c, b.parts === c, c.args[0] === a]).toEqual([true, true, true, true]);
});

test('a child definition inherits from an abstract one, and may add to its collections', () => {
  const factory = factoryOf({
    template: define(Car, { engine: ref('engine'), parts: new ManagedList(['seat']) }, { abstract: true }),
    coupe: define(undefined, { parts: new ManagedList(['roof'], { merge: true }) }, { parentName: 'template' }),
    engine: define(Engine),
  });

  expect(factory.getBean(Car)).toMatchObject({ engine: factory.getBean(Engine), parts: ['seat', 'roof'] });
  expect(codesOf(() => factory.getBean('template'))).toEqual(['missing-bean']);
});

test('collections hold references, other collections and inner beans, which nothing else can find', async () => {
  const stopped: unknown[] = [];
  class Radio {
    stop() {
      stopped.push(this);
    }
  }
  const parts = new ManagedMap([
    ['engines', new ManagedList([ref('engine')], { kind: 'set' })],
    ['radio', define(Radio, {}, { destroyMethodName: 'stop' })],
  ]);
  const factory = factoryOf({ car: define(Car, { parts }), engine: define(Engine) });

  expect(Object.fromEntries(factory.getBean(Car).parts as Map<string, unknown>)).toStrictEqual({
    engines: new Set([factory.getBean(Engine)]),
    radio: new Radio(),
  });
  expect(factory.getBeanNamesForType(Radio)).toEqual([]);
  await factory.destroySingletons();
  expect(stopped).toHaveLength(1);
});

describe('autowiring', () => {
  /** Makes the compiler emit types. */
  const typed = (..._: unknown[]): void => {};
  @typed
  class Truck {
    @typed motor?: Engine;
    constructor(readonly given?: Engine) {}
    @typed setBackup(engine: Engine) {
      Object.assign(this, { backup: engine });
    }
  }

  test('by name fills the properties that are named like beans', () => {
    const factory = factoryOf({ car: define(Car, {}, { autowireMode: 'byName' }), spare: define(Engine) });

    expect(factory.getBean(Car)).toEqual({ args: [], spare: new Engine() });
  });

  test('by type fills setters, with the candidates only', () => {
    const factory = factoryOf({
      truck: define(Truck, {}, { autowireMode: 'byType' }),
      scrap: define(Engine, { power: 0 }, { autowireCandidate: false }),
      diesel: define(Engine, { power: 300 }),
    });

    expect(factory.getBean(Truck)).toMatchObject({ backup: { power: 300 } });
  });

  test('by constructor fills its parameters', () => {
    const factory = factoryOf({ truck: define(Truck, {}, { autowireMode: 'constructor' }), diesel: define(Engine) });

    expect(factory.getBean(Truck).given).toBe(factory.getBean(Engine));
  });
});

test('methods can be replaced by a lookup or by a MethodReplacer, leaving the class alone', () => {
  class Garage {
    order(): unknown {
      return 'original';
    }
    greet(name: string) {
      return `hello ${name}`;
    }
  }
  const methodOverrides = [
    { method: 'order', lookup: 'car' },
    { method: 'greet', replacer: 'shouter' },
  ];
  const factory = factoryOf({
    garage: define(Garage, {}, { methodOverrides }),
    car: define(Car, {}, { scope: 'prototype' }),
  });
  factory.registerSingleton('shouter', {
    reimplement: (_: object, name: string, args: unknown[]) => `${name} ${args}!`,
  });
  const garage = factory.getBean(Garage);

  expect([garage.order(), garage.greet('you')]).toStrictEqual([new Car(), 'greet you!']);
  expect(new Garage().order()).toBe('original');
});

test('a definition added later is found and checked, and live singletons stay as they are', () => {
  const factory = factoryOf({ engine: define(Engine) });
  const engine = factory.getBean(Engine);

  factory.registerBeanDefinition('car', define(Car, { engine: ref('engine'), spare: ref('spare') }));
  expect(codesOf(() => factory.getBean(Car))).toEqual(['missing-bean']);
  factory.registerBeanDefinition('spare', define(Engine));

  expect(factory.getBean(Car).engine).toBe(engine);
  expect(codesOf(() => factory.getBean(Engine))).toEqual(['ambiguous-bean']);
});

test("a child factory can refer past its own bean to its parent's namesake", () => {
  const parent = factoryOf({ car: define(Car) });
  const child = factoryOf({ car: define(Car, { parts: new RuntimeBeanReference('car', true) }) }, parent);

  expect(child.getBean(Car).parts).toBe(parent.getBean(Car));
});

test('preInstantiateSingletons checks every bean before it makes one, and leaves the lazy ones', () => {
  const made: string[] = [];
  const noted = (name: string, settings = {}) =>
    define(undefined, {}, { instanceSupplier: () => made.push(name), ...settings });
  const factory = factoryOf({
    late: noted('late', { dependsOn: ['early'] }),
    lazy: noted('lazy', { lazyInit: true, dependsOn: ['absent'] }),
    early: noted('early'),
  });
  expect(codesOf(() => factory.preInstantiateSingletons())).toEqual(['missing-bean']);
  expect(made).toEqual([]);

  factory.registerSingleton('absent', {});
  factory.preInstantiateSingletons();

  expect(made).toEqual(['early', 'late']);
});

test.each(['__proto__.polluted', 'constructor.prototype.polluted'])('the property path %s is refused', (path) => {
  expect(() => factoryOf({ car: define(Car, { [path]: true }) }).getBean(Car)).toThrow(BeansException);
  expect('polluted' in new Car()).toBe(false);
});
