import type { Class, ProblemRow } from '@beanery/core';
import { decoratedClasses, origins } from '@beanery/core/spi';
import { nearestNames } from '@beanery/support';
import { lastSegmentOf, type Catalog, type Nameable } from '../pointcut/catalog';
import { compileMethodName } from '../pointcut/matcher';
import type { MethodModel } from '../pointcut/target';
import {
  GAP,
  hasWildcard,
  leavesOf,
  type AnnotationLeaf,
  type AnnotationPattern,
  type Designator,
  type Execution,
  type NamePattern,
  type PointcutTree,
  type TypePattern,
} from '../pointcut/tree';
import { builtInTypeNamed, compileAnnotationType, compileName, compileType } from '../pointcut/type-patterns';
import { globTest } from '../pointcut/wildcards';
import { isAdvisable, memberRow, NOT_ADVISABLE } from './annotated-members';
import { annotationSitesOf, type Vocabulary } from './vocabulary';

/** A name in a pointcut, and what it has to name. A `value` is the type of an argument or a result. */
interface NameUse {
  readonly pattern: NamePattern;
  readonly role: 'bean' | 'value' | 'annotation';
}

export interface UnknownName {
  readonly pattern: NamePattern;
  readonly nearMisses: ProblemRow[];
}

const MOST_SUGGESTIONS = 3;

/** Explains why a pointcut finds less than its author meant. */
export class NearMisses {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly catalog: Catalog,
  ) {}

  /**
   * Gives the names without wildcards that name nothing. An annotation, or the type of a value, may simply be unused
   * in this context, so such a name counts only if it has a folder or looks mistyped.
   */
  unknownNames(tree: PointcutTree): UnknownName[] {
    return namesIn(tree)
      .filter((use) => !hasWildcard(use.pattern) && !this.#isKnown(use) && !this.#isKnownElsewhere(use))
      .map((use) => ({ ...use, nearMisses: this.#nearNames(use) }))
      .filter(
        ({ role, pattern, nearMisses }) =>
          role === 'bean' || looksLikeParameter(pattern) || pattern.segments.length + nearMisses.length > 1,
      );
  }

  /** Says what each part of a pointcut that matches nothing came close to. */
  of(tree: PointcutTree): ProblemRow[] {
    const rows = [
      ...namesIn(tree).flatMap((use) => (this.#isKnown(use) ? [] : this.#nearNames(use))),
      ...leavesOf(tree).flatMap((leaf) => this.#nearLeaf(leaf)),
    ];
    return distinctRows(rows);
  }

  #isKnown({ pattern, role }: NameUse): boolean {
    const hasName = compileName(pattern, this.catalog);
    if (role === 'annotation') return usesAnnotation(this.vocabulary.beanTypes, hasName);
    if (builtInTypeNamed(pattern) !== undefined || this.vocabulary.beanTypes.some(hasName)) return true;
    return role === 'value' && this.vocabulary.types.some(hasName);
  }

  /** Whether the name belongs to a decorated class that this context leaves out. */
  #isKnownElsewhere({ pattern, role }: NameUse): boolean {
    const hasName = compileName(pattern, this.catalog);
    return role === 'annotation' ? usesAnnotation(decoratedClasses(), hasName) : decoratedClasses().some(hasName);
  }

  #nearNames({ pattern, role }: NameUse): ProblemRow[] {
    const { vocabulary, catalog } = this;
    const known: readonly Nameable[] =
      role === 'annotation' ? [...new Set(vocabulary.annotations.map(({ type }) => type))] : vocabulary.types;
    const note = role === 'annotation' ? 'an annotation' : 'a type';
    const simpleName = lastSegmentOf(pattern.text);
    const isSimilar = /^\**$/.test(simpleName)
      ? (): boolean => false
      : similarityTest(simpleName, known.map(catalog.simpleNameOf));
    const similar = known.filter((type) => isSimilar(catalog.simpleNameOf(type))).slice(0, MOST_SUGGESTIONS);
    const rows = similar.map((type) => ({ name: catalog.segmentsOf(type).join('.'), note }));
    return rows.length > 0 || pattern.segments.length === 1 ? rows : this.#nearFolders(pattern, known);
  }

  #nearFolders({ text, segments }: NamePattern, known: readonly Nameable[]): ProblemRow[] {
    const folders = new Set(known.map((type) => this.catalog.segmentsOf(type).slice(0, -1).join('.')));
    folders.delete('');
    const written = text.replace(/\.+\*$/, '');
    if ([...folders].some((folder) => folder === written || folder.startsWith(`${written}.`))) {
      return [{ name: `${written}..*`, note: `every class in and below the folder ${written}` }];
    }
    const words = segments.slice(0, -1).filter((segment) => segment !== GAP && !segment.includes('*'));
    const fits = (word: string, parts: string[]): boolean =>
      parts.includes(word) || nearestNames(word, parts).length > 0;
    return [...folders]
      .filter((folder) => words.length > 0 && fits(words[words.length - 1], folder.split('.')))
      .sort((left, right) => left.length - right.length)
      .slice(0, MOST_SUGGESTIONS)
      .map((folder) => ({ name: `${folder}.*`, note: 'the classes of a folder' }));
  }

  #nearLeaf(leaf: Designator): ProblemRow[] {
    switch (leaf.kind) {
      case 'execution':
        return this.#nearMethods(leaf);
      case 'bean': {
        const names = this.vocabulary.beans.flatMap(({ name }) => [name, ...this.catalog.naming.aliasesOf(name)]);
        if (names.some(globTest(leaf.name))) return [];
        const similar = names.filter(similarityTest(leaf.name, names));
        return similar.slice(0, MOST_SUGGESTIONS).map((name) => ({ name, note: 'a bean' }));
      }
      case '@annotation':
      case '@within':
      case '@target':
        return this.#misplaced(leaf.annotation, leaf.kind === '@annotation');
      default:
        return [];
    }
  }

  #nearMethods({ name, declaringType }: Execution): ProblemRow[] {
    const { methods } = this.vocabulary;
    const named = methods.filter((method) => compileMethodName(name)(method.name));
    if (named.length === 0 && typeof name === 'string') {
      const isSimilar = similarityTest(name, [...new Set(methods.map((method) => method.name))]);
      const similar = methods.filter((method) => isSimilar(method.name));
      return similar.slice(0, MOST_SUGGESTIONS).map((method) => rowOf(method, 'a method'));
    }
    const isOwner = compileType(declaringType, this.catalog);
    const isDeclared = (method: MethodModel): boolean =>
      method.declarations.some(({ declaringClass }) => isOwner(declaringClass, []));
    const declared = named.filter(isDeclared);
    if (declared.length > 0 || declaringType.kind !== 'name') {
      if (name === '*') return [];
      return declared.slice(0, MOST_SUGGESTIONS).map((method) => rowOf(method, `declared as ${signatureOf(method)}`));
    }
    const owners = this.vocabulary.beanTypes.filter((type) => isOwner(type, []));
    const inherits = (type: Class, from: Class): boolean => this.catalog.keysOf(type).includes(from);
    const rows = named.flatMap((method) => {
      if (owners.some((owner) => inherits(method.declaringClass, owner))) {
        return rowOf(method, `abstract methods do not exist at run time; write ${declaringType.text}+.${String(name)}`);
      }
      const isInherited = owners.some((owner) => inherits(owner, method.declaringClass));
      return isInherited ? rowOf(method, `${declaringType.text} only inherits it; write target(...) for that`) : [];
    });
    return rows.slice(0, MOST_SUGGESTIONS);
  }

  /** Finds the uses of the annotation in places where the designator does not look. */
  #misplaced(annotation: AnnotationLeaf, wantsMethod: boolean): ProblemRow[] {
    const isMeant = compileAnnotationType(annotation, this.catalog);
    const rows = this.vocabulary.annotations.flatMap(({ type, owner, member }) => {
      if (!isMeant(type)) return [];
      if (member === undefined) {
        return wantsMethod
          ? { name: origins.simpleNameOf(owner), note: 'the class has it; @within(...) matches that' }
          : [];
      }
      if (!isAdvisable(owner, member)) return memberRow(owner, member, NOT_ADVISABLE);
      return wantsMethod ? [] : memberRow(owner, member, 'the method has it; @annotation(...) matches that');
    });
    return rows.slice(0, MOST_SUGGESTIONS);
  }
}

/** The names in `args(account)` and `@annotation(retry)` were probably meant to be bound, but were not declared. */
export function looksLikeParameter({ text }: NamePattern): boolean {
  return /^\p{Ll}[^.]*$/u.test(text);
}

function usesAnnotation(owners: readonly Class[], hasName: (type: Nameable) => boolean): boolean {
  return owners.some((owner) => annotationSitesOf(owner).some(({ type }) => hasName(type)));
}

export function distinctRows(rows: readonly ProblemRow[]): ProblemRow[] {
  return [...new Map(rows.map((row) => [row.name, row])).values()];
}

function rowOf({ label, location }: MethodModel, note: string): ProblemRow {
  return { name: label, location, note };
}

function signatureOf({ name, isAsync, parameterTypes, returnType }: MethodModel): string {
  const parameters = parameterTypes?.map((type) => type.name).join(', ') ?? '..';
  return `${isAsync ? 'async ' : ''}${returnType?.name ?? '*'} ${name}(${parameters})`;
}

/** Passes the names that `glob` fits, or would but for a typo. With a wildcard, their start or end is compared. */
function similarityTest(glob: string, names: readonly string[]): (name: string) => boolean {
  const word = glob.replaceAll('*', '');
  const lengths = [word.length - 1, word.length, word.length + 1].filter((length) => length > 0);
  const partsOf = (name: string): string[] =>
    word === glob
      ? [name]
      : lengths.map((length) => (glob.startsWith('*') ? name.slice(-length) : name.slice(0, length)));
  const near = new Set(nearestNames(word, new Set(names.flatMap(partsOf))));
  const fits = globTest(glob);
  return (name) => fits(name) || partsOf(name).some((part) => near.has(part));
}

function namesIn(tree: PointcutTree): NameUse[] {
  return leavesOf(tree).flatMap((leaf): NameUse[] => {
    switch (leaf.kind) {
      case 'execution':
        return [
          ...namesInAnnotations(leaf.annotations),
          ...namesInType(leaf.returnType, 'value'),
          ...namesInType(leaf.declaringType, 'bean'),
          ...leaf.parameters.flatMap((parameter) =>
            parameter === GAP
              ? []
              : [...namesInAnnotations(parameter.annotations), ...namesInType(parameter.type, 'value')],
          ),
        ];
      case 'within':
      case 'target':
        return namesInType(leaf.type, 'bean');
      case 'args':
        return leaf.types.flatMap((type) => (type === GAP ? [] : namesInType(type, 'value')));
      case 'bean':
      case 'custom':
        return [];
      default:
        return namesInAnnotations([{ negated: false, type: leaf.annotation }]);
    }
  });
}

function namesInType(type: TypePattern, role: NameUse['role']): NameUse[] {
  return leavesOf(type).flatMap((leaf): NameUse[] => {
    if (leaf.kind === 'name') return [{ pattern: leaf, role }];
    if (leaf.kind === 'annotated') return [...namesInAnnotations(leaf.annotations), ...namesInType(leaf.of, role)];
    return leaf.kind === 'subtypes' ? namesInType(leaf.of, role) : [];
  });
}

function namesInAnnotations(annotations: readonly AnnotationPattern[]): NameUse[] {
  return annotations
    .flatMap(({ type }) => leavesOf(type))
    .flatMap((leaf) => (leaf.kind === 'name' ? { pattern: leaf, role: 'annotation' as const } : []));
}
