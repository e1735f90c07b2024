import type { ProblemDraft } from '@beanery/core';
import type * as TypeScript from 'typescript';
import type { Exported, TypeEntry } from '../content';
import { locationOf } from '../program/project';
import { ClassReader, type ClassReading } from './class-reader';
import { Decorators, isStereotype, type DecoratorUse } from './decorators';
import { PointChecks } from './point-checks';
import { SettingsReader } from './settings-reader';
import type { SignatureCache } from './signature-cache';
import { pathOf, type Symbols } from './symbols';
import { Terms } from './terms';
import { TypeTable } from './type-table';
import { TypeUses } from './type-uses';
import { Values } from './values';

/** A path that `@ComponentScan` names, as it is written in `file`. */
export interface ScanRequest {
  readonly owner: Exported;
  readonly path: string;
  readonly file: string;
  readonly location: string;
}

/** Reads the classes of one program, and every class of the application that those mention. */
export class ProgramReader {
  readonly classes: ClassReading[] = [];
  readonly scanRequests: ScanRequest[] = [];
  /** The annotations that the application makes and uses, which a pointcut may name. */
  readonly annotations = new Map<TypeScript.Symbol, Exported | undefined>();
  readonly #problems: ProblemDraft[] = [];
  readonly #read = new Set<TypeScript.Symbol>();
  readonly #values: Values;
  readonly #table: TypeTable;
  readonly #decorators: Decorators;
  readonly #classReader: ClassReader;
  readonly #settingsReader: SettingsReader;

  constructor(
    private readonly symbols: Symbols,
    entryFiles: ReadonlySet<string>,
    cache: SignatureCache,
  ) {
    const terms = new Terms(symbols);
    this.#values = new Values(symbols, entryFiles);
    this.#table = new TypeTable(symbols, terms, this.#values);
    const uses = new TypeUses(symbols, terms, this.#table);
    this.#decorators = new Decorators(symbols);
    this.#classReader = new ClassReader(symbols, uses, this.#decorators, this.#values, cache);
    this.#settingsReader = new SettingsReader(symbols, uses, this.#table);
  }

  get types(): ReadonlyMap<string, TypeEntry> {
    return this.#table.entries;
  }

  /** Gives the classes that a scan takes from a file, in source order. */
  classesIn(file: TypeScript.SourceFile): Exported[] {
    const { ts, checker } = this.symbols;
    const found: Exported[] = [];
    const visit = (node: TypeScript.Node): void => {
      if (ts.isClassDeclaration(node)) {
        const symbol = checker.getTypeAtLocation(node).symbol;
        if (this.#values.exportOf(symbol) !== undefined) {
          found.push(this.#table.entryOf(this.#table.rawNameOf(symbol)).value as Exported);
        } else if (this.#decorators.namesOn(node).some(isStereotype)) {
          this.#problems.push(notExported(node));
          // It is read all the same, for the check of an application that uses no index.
          this.#table.ownClasses.set(symbol, this.#table.rawNameOf(symbol));
        }
      } else if (ts.isClassExpression(node) && this.#decorators.namesOn(node).some(isStereotype)) {
        this.#problems.push(notExported(node));
      } else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
    };
    visit(file);
    return found;
  }

  /** Reads the classes that have been mentioned since the last call. */
  readMentionedClasses(): void {
    for (const [symbol, name] of this.#table.ownClasses) {
      if (this.#read.has(symbol)) continue;
      this.#read.add(symbol);
      const entry = this.#table.entryOf(name);
      const reading = this.#classReader.read(symbol, name, entry);
      this.classes.push(reading);
      if (reading.lineage.some((each) => this.#decorators.namesOn(each).includes('ConfigurationProperties'))) {
        this.#settingsReader.read(this.symbols.checker.getDeclaredTypeOfSymbol(symbol), name);
      }
      const [declaration] = reading.lineage;
      for (const use of this.#decorators.on(declaration)) this.#followClassDecorator(use, entry.value);
      for (const node of [declaration, ...declaration.members]) this.#noteAnnotationsOn(node);
    }
  }

  /** Gives what an index cannot import, and the points whose type cannot be a key. */
  findProblems(): ProblemDraft[] {
    const checks = new PointChecks(this.symbols, this.#decorators, this.#table);
    const ofPoints = this.classes.flatMap((reading) => checks.problemsOf(reading));
    const all = [...this.#problems, ...this.#settingsReader.problems, ...ofPoints];
    // A file that two scans cover is read twice.
    return [...new Map(all.map((problem) => [`${problem.location} ${problem.message}`, problem])).values()];
  }

  #followClassDecorator(use: DecoratorUse, owner: Exported | undefined): void {
    const { ts, checker } = this.symbols;
    for (const argument of use.name === 'Import' ? use.arguments : []) {
      // Going by the type also finds the classes of a list that is spread into the decorator.
      const type = checker.getTypeAtLocation(ts.isSpreadElement(argument) ? argument.expression : argument);
      const element = type.getNumberIndexType() ?? type;
      for (const { symbol } of element.isUnion() ? element.types : [element]) {
        if (symbol?.flags & ts.SymbolFlags.Class) this.#table.rawNameOf(symbol);
      }
    }
    if (owner === undefined) return;
    const location = locationOf(use.node);
    for (const path of this.#scannedBy(use)) {
      if (path === undefined || path.includes('${')) this.#problems.push(unknownScan(owner, location));
      else this.scanRequests.push({ owner, path, location, file: pathOf(use.node.getSourceFile()) });
    }
  }

  #scannedBy({ name, arguments: given }: DecoratorUse): (string | undefined)[] {
    if (name === 'ComponentScan') return this.#pathsOf(given[0]);
    const types = name === 'Import' ? given.map((argument) => this.symbols.checker.getTypeAtLocation(argument)) : [];
    return types.flatMap((type) => (type.isStringLiteral() ? [type.value] : []));
  }

  /** A path whose text the checker does not know is `undefined`. */
  #pathsOf(argument: TypeScript.Expression | undefined): (string | undefined)[] {
    const { ts, checker } = this.symbols;
    if (argument === undefined || ts.isObjectLiteralExpression(argument)) return ['.'];
    const type = checker.getTypeAtLocation(argument);
    const types = ts.isArrayLiteralExpression(argument)
      ? argument.elements.map((element) => checker.getTypeAtLocation(element))
      : checker.isTupleType(type)
        ? checker.getTypeArguments(type as TypeScript.TypeReference)
        : [type];
    return types.length === 0 ? ['.'] : types.map((each) => (each.isStringLiteral() ? each.value : undefined));
  }

  #noteAnnotationsOn(node: TypeScript.Node): void {
    for (const { symbol, name } of this.#decorators.on(node)) {
      if (symbol === undefined || name !== undefined || this.annotations.has(symbol)) continue;
      const isAnnotation = this.symbols.checker.getTypeOfSymbol(symbol).getProperty('annotationId') !== undefined;
      this.annotations.set(symbol, isAnnotation ? this.#values.exportOf(symbol) : undefined);
    }
  }
}

function notExported(node: TypeScript.ClassLikeDeclaration): ProblemDraft {
  return {
    code: 'not-indexable',
    message: `${node.name?.text ?? 'A component'} is not an exported class declaration, so an index cannot import it.`,
    location: locationOf(node),
    fix: 'declare it with "export class" at the top of its file.',
  };
}

function unknownScan({ qualifiedName }: Exported, location: string): ProblemDraft {
  return {
    code: 'not-indexable',
    message: `${qualifiedName} scans a path that is not known until the application runs.`,
    location,
    fix: "write the path out, as in @ComponentScan('./orders'), and choose among its beans with @Profile.",
  };
}
