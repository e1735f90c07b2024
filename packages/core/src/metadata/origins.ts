import type { Class } from '../api/keys';
import { findRecord, recordFor } from './store';
import { declaredClassOf } from './wrappers';

/** A class, a token or an annotation: anything that a pointcut or an XML file can name. */
export type Named = object & { readonly name: string };

let packageOfFile: (file: string) => string = () => '';

function declared(type: Named): Named {
  return declaredClassOf(type as Class);
}

/** Knows the file that each class comes from, and the name that it has there. */
export const origins = {
  /** Core reads no files, so context supplies the rule that turns a file into dotted folders. */
  usePackageRule(rule: (file: string) => string): void {
    packageOfFile = rule;
  },

  /** Notes the file that exports `type`, or the qualified name that it had before a bundler renamed it. */
  record(type: Named, origin: { file?: string; qualifiedName?: string }): void {
    Object.assign(recordFor(declared(type)), origin);
  },

  /** Gives the running file that declares `type`, if a decorator or a scan has seen it. */
  fileOf(type: Named): string | undefined {
    const record = findRecord(declared(type));
    return record && (record.file ?? (record.site ?? record.members[0]?.site)?.file);
  },

  /** Gives the name that `type` has in its source. */
  simpleNameOf(type: Named): string {
    const { wraps, qualifiedName } = findRecord(type) ?? {};
    if (wraps !== undefined) return origins.simpleNameOf(wraps);
    return qualifiedName === undefined ? type.name : qualifiedName.slice(qualifiedName.lastIndexOf('.') + 1);
  },

  /** Gives a name such as `shop.service.OrderService`. A context with its own class path passes its own rule. */
  qualifiedNameOf(type: Named, packageOf: (file: string) => string = packageOfFile): string {
    const { wraps, qualifiedName: pinned } = findRecord(type) ?? {};
    if (wraps !== undefined) return origins.qualifiedNameOf(wraps, packageOf);
    if (pinned !== undefined) return pinned;
    const file = origins.fileOf(type);
    const packageName = file === undefined ? '' : packageOf(file);
    return packageName === '' ? type.name : `${packageName}.${type.name}`;
  },
};
