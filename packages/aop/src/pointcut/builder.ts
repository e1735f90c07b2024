import type { AnnotationType, Class } from '@beanery/core';
import { exceptionFor, SourceSite } from '@beanery/core/spi';
import { isClass, isObject } from '@beanery/support';
import type { PointcutSource } from './contracts';
import { executionOf, GAP, isJunction, type PointcutSyntax, type TypePattern } from './tree';
import { syntaxOf, TreePointcut } from './tree-pointcut';

/**
 * A pointcut made of classes and annotations instead of their names, so it survives renaming and minifying.
 * Each step gives a new pointcut that is this one and the step's condition.
 */
export class PointcutBuilder extends TreePointcut {
  readonly #syntax: PointcutSyntax;

  /** @internal */
  constructor(syntax: PointcutSyntax) {
    super();
    this.#syntax = syntax;
  }

  /** @internal */
  get syntax(): PointcutSyntax {
    return this.#syntax;
  }

  /** Selects the methods that carry the annotation, as `@annotation(...)`. */
  annotatedWith(annotation: AnnotationType): PointcutBuilder {
    return this.#annotation('@annotation', annotation, 'annotatedWith');
  }

  /** Selects every method of the beans whose class carries the annotation, as `@target(...)`. */
  targetAnnotatedWith(annotation: AnnotationType): PointcutBuilder {
    return this.#annotation('@target', annotation, 'targetAnnotatedWith');
  }

  /** Selects every method of the beans that extend the class or implement the token, as `target(...)`. */
  target(type: Class): PointcutBuilder {
    return this.#join('and', [{ kind: 'target', type: subtypesOf(type, 'target') }]);
  }

  /** Selects the methods written in the class itself, as `within(...)`. */
  within(type: Class): PointcutBuilder {
    return this.#join('and', [{ kind: 'within', type: exactly(type, 'within') }]);
  }

  /** Selects the methods whose name fits a pattern such as `find*`, or a regular expression. */
  method(pattern: string | RegExp): PointcutBuilder {
    demand(typeof pattern === 'string' || (isObject(pattern) && Symbol.search in pattern), 'method', 'a name pattern');
    return this.#join('and', [executionOf(pattern)]);
  }

  /** Selects every method of the beans whose name or alias fits a pattern such as `*Service`. */
  bean(pattern: string): PointcutBuilder {
    demand(typeof pattern === 'string', 'bean', 'a name pattern');
    return this.#join('and', [{ kind: 'bean', name: pattern }]);
  }

  /** Selects the calls whose leading arguments are of these types, as `args(A, B, ..)`. */
  argsStartingWith(...types: Class[]): PointcutBuilder {
    const leading = types.map((type) => subtypesOf(type, 'argsStartingWith'));
    return this.#join('and', [{ kind: 'args', types: [...leading, GAP] }]);
  }

  and(...others: PointcutSource[]): PointcutBuilder {
    return this.#join('and', others.map(syntaxOf));
  }

  or(...others: PointcutSource[]): PointcutBuilder {
    return this.#join('or', others.map(syntaxOf));
  }

  /** Without arguments it gives the opposite of this pointcut. With them, it leaves out what they match. */
  not(...others: PointcutSource[]): PointcutBuilder {
    if (others.length === 0) return new PointcutBuilder({ kind: 'not', operand: this.#syntax });
    return this.#join('and', [{ kind: 'not', operand: { kind: 'or', operands: others.map(syntaxOf) } }]);
  }

  #annotation(kind: '@annotation' | '@target', type: AnnotationType, step: string): PointcutBuilder {
    demand(isObject(type) && 'annotationId' in type, step, 'an annotation');
    return this.#join('and', [{ kind, annotation: { kind: 'annotation', type } }]);
  }

  #join(kind: 'and' | 'or', others: readonly PointcutSyntax[]): PointcutBuilder {
    const own = this.#syntax;
    // The tree is kept flat, so that a long chain of steps is not deep. The empty start adds nothing to `or` either.
    const isFlat = isJunction(own) && (own.kind === kind || own.operands.length === 0);
    return new PointcutBuilder({ kind, operands: [...(isFlat ? own.operands : [own]), ...others] });
  }
}

/** Starts a pointcut without strings: `pointcut.target(Orders).method('find*')`. By itself it matches every method. */
export const pointcut: PointcutBuilder = new PointcutBuilder({ kind: 'and', operands: [] });

function exactly(type: Class, step: string): TypePattern {
  demand(isClass(type), step, 'a class or a token');
  return { kind: 'class', type };
}

function subtypesOf(type: Class, step: string): TypePattern {
  return { kind: 'subtypes', of: exactly(type, step) };
}

function demand(holds: boolean, step: string, what: string): void {
  if (holds) return;
  throw exceptionFor({
    code: 'malformed-pointcut',
    message: `pointcut.${step}(...) needs ${what}.`,
    location: new SourceSite().location,
    fix: 'pass one. If it is undefined because two files import each other, name it in an expression instead.',
  });
}
