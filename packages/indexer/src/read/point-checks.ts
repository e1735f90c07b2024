import { detailsOf, explainRefusal, textOf } from '@beanery/context/spi';
import type { ProblemDraft } from '@beanery/core';
import type * as TypeScript from 'typescript';
import { locationOf } from '../program/project';
import type { ClassReading, TypedPoint } from './class-reader';
import { isStereotype, type Decorators, type DecoratorUse } from './decorators';
import type { Symbols } from './symbols';
import type { TypeTable } from './type-table';

const LISTENERS = ['EventListener', 'TransactionalEventListener'];

/**
 * Finds the points of components whose type cannot be a key. Where a decorator may name a key that does not show
 * without running it, the point is left to the container, which reports the same at start-up.
 */
export class PointChecks {
  #offered: Set<string> | undefined;

  constructor(
    private readonly symbols: Symbols,
    private readonly decorators: Decorators,
    private readonly table: TypeTable,
  ) {}

  problemsOf({ name, lineage, points }: ClassReading): ProblemDraft[] {
    if (points.length === 0 || !this.decorators.namesOn(lineage[0]).some(isStereotype)) return [];
    return points.flatMap((point) => {
      const { type, shape, optional } = detailsOf(point.use);
      const { id, value, raw, refusal = 'value' } = this.table.entryOf(type);
      const listener = this.decorators.on(point.holder).find(({ name }) => LISTENERS.includes(name ?? ''));
      if (listener !== undefined) return this.#listenerProblem(textOf(name), point, listener) ?? [];
      // An optional parameter may be meant for other callers, but a broken import or a provider is surely a mistake.
      const isLeftOut =
        optional && this.symbols.ts.isParameter(point.node) && refusal !== 'unresolved' && shape !== 'provider';
      if ((id ?? value ?? raw) !== undefined || isLeftOut || !this.#asksByType(point, lineage)) return [];
      const { cause, fix } = explainRefusal(refusal, textOf(type), shape);
      const message = `${textOf(name)} does not say what to inject into ${point.via}: ${cause}.`;
      return { code: 'unknown-type', message, location: locationOf(point.node), fix };
    });
  }

  #asksByType({ node, holder }: TypedPoint, lineage: ClassReading['lineage']): boolean {
    const { ts } = this.symbols;
    const { decorators } = this;
    const mayNameKey = (use: DecoratorUse): boolean =>
      use.name === 'Autowired'
        ? use.arguments.some(ts.isStringLiteralLike) || decorators.mayHaveOption(use, 'inject')
        : isStereotype(use.name) || use.name === 'Bean'
          ? decorators.mayHaveOption(use, 'inject')
          : // A prototype may be given its arguments by getBean.
            use.name === undefined || use.name === 'Value' || use.name === 'Scope';
    const isConstructor = ts.isClassLike(holder);
    const holders = isConstructor ? lineage.slice(0, lineage.indexOf(holder) + 1) : [holder];
    const uses = holders.flatMap((each) => decorators.on(each));
    const isInjected = isConstructor
      ? !holder.getSourceFile().isDeclarationFile
      : uses.some(({ name }) => name === 'Autowired' || name === 'Bean');
    return isInjected && ![...uses, ...decorators.on(node)].some(mayNameKey);
  }

  /** An event shows only its class, so a listener of any other type would never be called. */
  #listenerProblem(className: string, point: TypedPoint, listener: DecoratorUse): ProblemDraft | undefined {
    const { ts } = this.symbols;
    const namesClass = listener.arguments.some((each) => !ts.isObjectLiteralExpression(each));
    if (namesClass || !point.via.startsWith('parameter 1 ')) return undefined;
    const { type, shape } = detailsOf(point.use);
    const { value, from } = this.table.entryOf(type);
    this.#offered ??= new Set([...this.table.ownClasses.values()].flatMap((name) => this.table.supertypesOf(name)));
    if (shape === undefined && ((value ?? from) !== undefined || this.#offered.has(type))) return undefined;
    const text = (point.node as TypeScript.ParameterDeclaration).type?.getText() ?? textOf(type);
    return {
      code: 'unknown-type',
      message: `${className} listens for ${text} in ${point.via}, but no exported class extends or implements that type.`,
      location: locationOf(point.node),
      fix: `make the event a class of that type, or name its class, as in @${listener.name}(OrderPlaced).`,
    };
  }
}
