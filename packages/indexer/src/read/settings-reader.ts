import { detailsOf, type TypeUse } from '@beanery/context/spi';
import type { ProblemDraft } from '@beanery/core';
import type * as TypeScript from 'typescript';
import { locationOf } from '../program/project';
import { memberNameOf } from './class-reader';
import type { Symbols } from './symbols';
import type { TypeTable } from './type-table';
import type { TypeUses } from './type-uses';

/** Reads the fields that `@ConfigurationProperties` binds, and those of the objects nested in them. */
export class SettingsReader {
  readonly problems: ProblemDraft[] = [];

  constructor(
    private readonly symbols: Symbols,
    private readonly uses: TypeUses,
    private readonly table: TypeTable,
  ) {}

  /** `name` is the entry of `type` in the table. */
  read(type: TypeScript.Type, name: string): void {
    const entry = this.table.entryOf(name);
    if (entry.settings !== undefined) return;
    entry.settings = {};
    entry.settings = Object.fromEntries(type.getProperties().flatMap((property) => this.#settingOf(property)));
  }

  #settingOf(property: TypeScript.Symbol): [string, TypeUse][] {
    const { symbols, uses } = this;
    const { ts, checker } = symbols;
    const node = property.valueDeclaration ?? property.declarations?.[0];
    if (node === undefined || !symbols.isOwnFile(node.getSourceFile()) || !this.#isField(property, node)) return [];
    const name = memberNameOf(ts, node);
    const declared = checker.getTypeOfSymbol(property);
    if (name === undefined || name.startsWith('#') || uses.erased(declared) === 'Function') return [];

    const { type: annotation, initializer } = node as TypeScript.PropertyDeclaration;
    const isHidden = (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
    const isRequired = !isHidden && !ts.isAccessor(node);
    const use = uses.ofPoint(declared, annotation, !isRequired || initializer !== undefined);
    const { type: entryName, shape } = detailsOf(use);
    const [, nested] = uses.collectionOf(uses.unwrap(declared).type);
    const { value, erasure = 'object', raw } = this.table.entryOf(entryName);
    const isOwnObject = nested.symbol !== undefined && erasure === 'object' && uses.erasureOf(nested) === 'object';
    if (!isOwnObject || nested.getProperties().length === 0) return [[name, use]];

    const isClass = (nested.symbol.flags & ts.SymbolFlags.Class) !== 0;
    if (isClass && value === undefined) {
      const isLost = raw === undefined && symbols.isOwn(nested.symbol) && (!initializer || shape !== undefined);
      if (isLost) this.problems.push(hiddenClass(entryName, name, node));
      return [[name, use]];
    }
    // A plain default object gives its own fields, and stays plain.
    if (!isClass && initializer !== undefined && shape === undefined)
      return [[name, { type: 'object', optional: true }]];
    if (symbols.isOwn(nested.symbol) || !nested.isClassOrInterface()) this.read(nested, entryName);
    return [[name, use]];
  }

  #isField({ flags }: TypeScript.Symbol, node: TypeScript.Declaration): boolean {
    const { ts } = this.symbols;
    return ts.isPropertyDeclaration(node) || ts.isPropertySignature(node) || (flags & ts.SymbolFlags.SetAccessor) !== 0;
  }
}

function hiddenClass(className: string, field: string, node: TypeScript.Node): ProblemDraft {
  return {
    code: 'not-indexable',
    message: `${className} is not exported, so an index cannot give it to the setting "${field}".`,
    location: locationOf(node),
    fix: 'export the class.',
  };
}
