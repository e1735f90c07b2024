import { readFileSync } from 'node:fs';
import { decodeText, isFile } from '@beanery/context/spi';
import { messageOf } from '@beanery/support';
import { UsageError } from '../command';
import { SCRIPTS, TOOLS } from './project';

export const MANIFEST_FILE = 'package.json';

const DEPENDENCY_SECTIONS = ['dependencies', 'devDependencies', 'optionalDependencies'] as const;
const SECTIONS = ['scripts', ...DEPENDENCY_SECTIONS] as const;
const NEW_MANIFEST = '{ "private": true, "type": "module" }';
/** `npm init` writes this script, which is nobody's work. */
const PLACEHOLDER_SCRIPT = 'echo "Error: no test specified" && exit 1';

type Content = Partial<Record<(typeof SECTIONS)[number], Record<string, string>>>;

/** The package.json of the working directory, or the one that it will get. */
export class Manifest {
  readonly #text = isFile(MANIFEST_FILE) ? decodeText(readFileSync(MANIFEST_FILE), MANIFEST_FILE) : NEW_MANIFEST;
  readonly #content = parse(this.#text);

  dependsOn(name: string): boolean {
    return DEPENDENCY_SECTIONS.some((section) => this.#content[section]?.[name] !== undefined);
  }

  /** Gives the names of the starter's scripts that the package uses for something else. */
  takenScripts(): string[] {
    const { scripts = {} } = this.#content;
    return Object.keys(SCRIPTS).filter(
      (name) => ![undefined, PLACEHOLDER_SCRIPT, SCRIPTS[name]].includes(scripts[name]),
    );
  }

  /** Gives the text with the starter's scripts and the missing tools, in the file's own indentation. */
  withStarter(): string {
    const { scripts, devDependencies } = this.#content;
    const missingTools = Object.entries(TOOLS).filter(([name]) => !this.dependsOn(name));
    const content = {
      ...this.#content,
      scripts: { ...scripts, ...SCRIPTS },
      devDependencies: { ...devDependencies, ...Object.fromEntries(missingTools) },
    };
    const indent = /^[ \t]+(?=")/m.exec(this.#text)?.[0] ?? 2;
    return `${JSON.stringify(content, undefined, indent)}\n`;
  }
}

function parse(text: string): Content {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw unusable(messageOf(error));
  }
  if (!isTable(content)) throw unusable('it is not an object');
  const broken = SECTIONS.find((section) => section in content && !isTable(content[section]));
  if (broken !== undefined) throw unusable(`"${broken}" is not an object`);
  return content;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function unusable(reason: string): UsageError {
  return new UsageError(`${MANIFEST_FILE} cannot be added to: ${reason}. Mend it, and run init again.`);
}
