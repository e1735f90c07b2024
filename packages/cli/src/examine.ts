import type { ContextDescription } from '@beanery/context';
import { formatLocation } from '@beanery/core/spi';
import { askProbe } from './ask-probe';
import type { Call, Report } from './command';
import { sourceAt } from './source';
import { count, paragraphs } from './terminal';

const NOTHING = { beans: [], edges: [], skipped: [], unchecked: [], warnings: [], hints: [], properties: [] };

/** What `describe()` says of the application that a call names. */
export function examine(call: Call): ContextDescription {
  const source = sourceAt(call.source);
  const answer = askProbe({ job: 'describe', source, profiles: call.profiles }, call.args);
  if ('failed' in answer) return { ...NOTHING, profiles: [...call.profiles], problems: [...answer.failed] };
  const { description, startedBy } = answer;
  if (startedBy !== undefined && startedBy !== source.path) {
    note(`${formatLocation(startedBy)} starts a context, so that context is the one examined.`);
  }
  if (source.loader?.name === 'tsx' && description.problems.some(({ code }) => code === 'unknown-type')) {
    note('tsx emits no types for injection. If you build with tsc, name the compiled folder.');
  }
  return description;
}

/** For the commands that show something else than faults, which may then be incomplete. */
export function reportOn({ problems }: ContextDescription, call: Call, json: object, ...blocks: string[][]): Report {
  const faults = `The application has ${count(problems.length, 'fault')}. See: beanery check ${call.source}`;
  return {
    text: paragraphs(...blocks, problems.length > 0 ? [call.styles.red(faults)] : []),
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
