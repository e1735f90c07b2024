import { rmSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import type { ContextDescription } from '@beanery/context';
import type { Problem } from '@beanery/core';
import { formatLocation, toProblem } from '@beanery/core/spi';
import { findMisfits, printIndex, withEmittedTypesOnly } from '@beanery/indexer';
import { askProbe } from './ask-probe';
import { UsageError, type Call, type Report } from './command';
import { writeOutput } from './files';
import type { DescribeRequest, Source } from './probe/protocol';
import { sourceAt } from './source';
import { count, paragraphs } from './terminal';
import { indexedPathOf, readTypes, typedIndexerFor, typedIndexImportedBy, typedIndexIn } from './typed-source';

const NOTHING = { beans: [], edges: [], skipped: [], unchecked: [], warnings: [], hints: [], properties: [] };

/** Gives what `describe()` says of the application that a call names. */
export function examine(call: Call): ContextDescription {
  const source = sourceAt(call.source);
  if (call.has('types')) return examineWithTypes(call, source);
  const index = source.isModule ? undefined : typedIndexIn(source.path);
  if (index === undefined) return describe(call, source);
  note(`${formatLocation(index)} is a typed index, so its beans are the ones examined.`);
  return describe(call, sourceAt(index));
}

/**
 * An application that has an index, or no emitted types to rely on, is wired by its declared types. Any other is wired
 * as it is when compiled. In both, each bean is then compared with the type arguments of the point that gets it.
 */
function examineWithTypes(call: Call, source: Source): ContextDescription {
  if (source.loader === undefined)
    throw new UsageError(`--types reads TypeScript, and ${source.given} is compiled. Name the source.`);
  const folder = dirname(source.caller);
  const written = (source.isModule ? typedIndexImportedBy(source.path) : undefined) ?? typedIndexIn(folder);
  const place = written ?? source.caller;
  const draft = join(dirname(place), `.beanery-${process.pid}${extname(place)}`);
  // The draft takes the place of the written index, so an entry file must get the beans that that one stands for.
  const indexed = source.isModule && written !== undefined ? indexedPathOf(written) : folder;
  const indexer = typedIndexerFor(indexed, written ?? draft);
  const index = readTypes(indexer);
  if ('failed' in index) return failure(call, index.failed);
  const usesIndex = written !== undefined || indexer.project.options.emitDecoratorMetadata !== true;
  if (usesIndex && index.problems.length > 0) return failure(call, index.problems.map(toProblem));

  let description;
  if (!usesIndex && source.loader.name === 'ts-node') description = describe(call, source);
  else {
    const content = usesIndex ? index.content : withEmittedTypesOnly(index.content);
    // The types are loaded from a real module, so that its imports resolve exactly as the application's own do.
    writeOutput(draft, printIndex({ ...content, sources: undefined }, draft));
    try {
      description = describe(call, source, { module: draft, replaces: written });
    } finally {
      rmSync(draft);
    }
  }
  return { ...description, problems: [...description.problems, ...findMisfits(index, description).map(toProblem)] };
}

function describe(call: Call, source: Source, types?: DescribeRequest['types']): ContextDescription {
  const answer = askProbe({ job: 'describe', source, profiles: call.profiles, types }, call.args);
  if ('failed' in answer) return failure(call, answer.failed);
  const { description, startedBy } = answer;
  if (startedBy !== undefined && startedBy !== source.path) {
    note(`${formatLocation(startedBy)} starts a context, so that context is the one examined.`);
  }
  const lacksTypes = source.loader?.name === 'tsx' && types === undefined;
  if (lacksTypes && description.problems.some(({ code }) => code === 'unknown-type')) {
    note('tsx emits no types for injection. If you build with tsc, name the compiled folder.');
  }
  return description;
}

function failure({ profiles }: Call, problems: readonly Problem[]): ContextDescription {
  return { ...NOTHING, profiles: [...profiles], problems: [...problems] };
}

/** Makes the report of a command that shows something other than problems. If there are any, it may be incomplete. */
export function reportOn({ problems }: ContextDescription, call: Call, json: object, ...blocks: string[][]): Report {
  const notice = `The application has ${count(problems.length, 'fault')}. See: beanery check ${call.source}`;
  return {
    text: paragraphs(...blocks, problems.length > 0 ? [call.styles.red(notice)] : []),
    json: { ...json, problems },
    isSound: problems.length === 0,
  };
}

export function profilesOf({ profiles }: ContextDescription): string {
  return profiles.length === 0
    ? 'no profile'
    : `${profiles.length === 1 ? 'profile' : 'profiles'} ${profiles.join(', ')}`;
}

function note(text: string): void {
  process.stderr.write(`beanery: ${text}\n`);
}
