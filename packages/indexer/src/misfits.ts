import type { ContextDescription } from '@beanery/context';
import { detailsOf, textOf, type IndexedMethod, type TypeUse } from '@beanery/context/spi';
import type { BeanDescription, ProblemDraft } from '@beanery/core';
import { formatLocation, typeArgumentsFit, type TypeArgument } from '@beanery/core/spi';
import { appendTo } from '@beanery/support';
import type * as TypeScript from 'typescript';
import type { IndexContent, TypeEntry } from './content';
import { lineIn, locationOf } from './program/project';
import type { ClassReading } from './read/class-reader';
import { pathOf } from './read/symbols';
import { supertypesIn } from './read/type-table';
import type { TypedIndex } from './typed-indexer';

/** Where a bean comes from: a class, or one of its methods. */
interface Origin {
  readonly owner: ClassReading;
  readonly method?: string;
  /** The name of the bean's type in the index. */
  readonly type: string;
}

/** Finds the points that are given a bean whose type arguments are not the declared ones. */
export function findMisfits(index: TypedIndex, description: ContextDescription): ProblemDraft[] {
  const { types } = index.content;
  const origins = new Origins(index, description);
  return description.edges.flatMap(({ from, to, via }) => {
    const asker = origins.of(from);
    const given = origins.of(to);
    const isProductsOwn = asker?.method !== undefined && !via.endsWith(` of "${asker.method}"`);
    const holder = isProductsOwn ? origins.classNamed(asker.type) : asker?.owner;
    const point = holder?.points.find((each) => each.via === via);
    const wanted = point && detailsOf(point.use).type;
    const { raw, typeArguments } = types.get(wanted ?? '') ?? {};
    if (point === undefined || given === undefined || raw === undefined) return [];
    const offered = supertypesIn(types, given.type).filter((name) => types.get(name)?.raw === raw);
    const offeredArguments = offered.map((name) => types.get(name)?.typeArguments as TypeArgument);
    if (typeArgumentsFit(typeArguments as TypeArgument, offeredArguments)) return [];
    return {
      code: 'wrong-type',
      message: `'${from}' declares ${textOf(wanted as string)} in ${via}, but is given '${to}', which is ${offered.map(textOf).join(' and ')}.`,
      bean: from,
      location: locationOf(point.node),
      fix: "name the right bean with a qualifier, or inject by the declared types with 'beanery index --types'.",
    };
  });
}

/** Finds the declaration behind each bean of a description. */
class Origins {
  readonly #beans: ReadonlyMap<string, BeanDescription>;
  readonly #factories = new Map<string, { bean: string; method: string }>();
  readonly #classesByName: ReadonlyMap<string, ClassReading>;
  readonly #classesByQualifiedName = new Map<string | undefined, ClassReading[]>();
  readonly #classesByFile = new Map<string, ClassReading[]>();
  readonly #types: ReadonlyMap<string, TypeEntry>;

  constructor({ classes, content }: TypedIndex, { beans, edges }: ContextDescription) {
    this.#types = content.types;
    this.#beans = new Map(beans.map((bean) => [bean.name, bean]));
    this.#classesByName = new Map(classes.map((each) => [each.name, each]));
    for (const each of classes) {
      const entry = this.#types.get(each.name);
      appendTo(this.#classesByQualifiedName, (entry?.value ?? entry)?.qualifiedName, each);
      appendTo(this.#classesByFile, fileOf(each), each);
    }
    for (const { from, to, via } of edges) {
      const method = /^factory method "(.*)"$/.exec(via)?.[1];
      if (method !== undefined) this.#factories.set(from, { bean: to, method });
    }
  }

  classNamed(name: string): ClassReading | undefined {
    return this.#classesByName.get(this.#types.get(name)?.raw ?? name);
  }

  of(beanName: string): Origin | undefined {
    const { type, source = '' } = this.#beans.get(beanName) ?? {};
    const [, file = '', line] = /^(.*):(\d+)$/.exec(source) ?? [];
    const factory = this.#factories.get(beanName);
    if (factory !== undefined) {
      const owner = this.classNamed(this.of(factory.bean)?.type ?? '');
      return owner && productOf(owner, factory.method, this.#types.get(owner.name)?.methods);
    }
    // A static method has no factory bean, and is known by its place.
    for (const owner of this.#classesByFile.get(file) ?? []) {
      const method = owner.lineage[0].members.find((member) => spans(member, Number(line)))?.name?.getText();
      const product = method && productOf(owner, method, this.#types.get(owner.name)?.staticMethods);
      if (product) return product;
    }
    const namesakes = this.#classesByQualifiedName.get(type) ?? [];
    const owner = namesakes.length === 1 ? namesakes[0] : namesakes.find((each) => fileOf(each) === file);
    return owner && { owner, type: owner.name };
  }
}

function productOf(owner: ClassReading, method: string, methods: TypeEntry['methods'] = {}): Origin | undefined {
  return Object.hasOwn(methods, method) ? { owner, method, type: detailsOf(methods[method][0]).type } : undefined;
}

function fileOf({ lineage }: ClassReading): string {
  return formatLocation(pathOf(lineage[0].getSourceFile()));
}

function spans(node: TypeScript.Node, line: number): boolean {
  const file = node.getSourceFile();
  return lineIn(file, node.getStart()) <= line && line <= lineIn(file, node.end);
}

/**
 * Reduces an index to what `emitDecoratorMetadata` would say: classes and tokens, without type arguments, elements or
 * `implements`. An application that relies on it is then wired as it is when compiled, whichever loader runs it.
 */
export function withEmittedTypesOnly(content: Required<IndexContent>): IndexContent {
  const { types } = content;
  const erase = (use: TypeUse): string => {
    const { type, shape, promise } = detailsOf(use);
    if (promise || shape)
      return promise ? 'Promise' : { list: 'Array', set: 'Set', map: 'Map', provider: 'object' }[shape!];
    const name = types.get(type)?.raw ?? type;
    const entry = types.get(name);
    return entry === undefined || (entry.value ?? entry.from) !== undefined ? name : (entry.erasure ?? 'object');
  };
  const eraseMethod = (method: IndexedMethod): IndexedMethod => method.map(erase) as unknown as IndexedMethod;
  const entries = [...types].map(([name, entry]): [string, TypeEntry] => [
    name,
    {
      value: entry.value,
      from: entry.from,
      inheritsConstructor: entry.inheritsConstructor,
      parameters: entry.parameters?.map(erase),
      fields: mapValues(entry.fields, erase),
      methods: mapValues(entry.methods, eraseMethod),
      staticMethods: mapValues(entry.staticMethods, eraseMethod),
    },
  ]);
  return { ...content, types: new Map(entries.filter(([, { value, from }]) => (value ?? from) !== undefined)) };
}

function mapValues<T>(record: Readonly<Record<string, T>> = {}, convert: (value: T) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}
