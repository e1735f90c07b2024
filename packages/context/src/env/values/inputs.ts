// @lazy-part values
import { exceptionFor, problemsOf } from '@beanery/core/spi';
import { isSecret, maskCredentials, maskPieces, maskValue } from '../secrets';

interface Input {
  readonly key: string;
  readonly value: unknown;
  readonly isSecret: boolean;
}

/** What went into a value, kept so that a problem can be told without its secrets. */
export class Inputs {
  readonly #all: Input[] = [];
  /** Each input that is or holds a secret, with what may be shown of it. Filled only when asked for. */
  readonly #secrets = new Map<string, string>();
  #examined = 0;

  /** Each input is also noted in `whole`, which gathers the inputs of several values. */
  constructor(private readonly whole?: Inputs) {}

  /** The first key that is or looks secret, whether or not it had a value. */
  get secretKey(): string | undefined {
    return this.#all.find((input) => isSecret(input.key, input))?.key;
  }

  /** Tells whether any value is a secret, or has one within it. */
  get holdsSecret(): boolean {
    return this.#findSecrets().size > 0;
  }

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  /** `isSecret` marks a value that is masked whatever its key. */
  note(key: string, value?: unknown, isSecret = false): void {
    this.#all.push({ key, value, isSecret });
    if (value !== undefined) this.whole?.note(key, value, isSecret);
  }

  /** Tells whether a property's value holds `text`, rather than the template or a default alone. */
  includes(text: string): boolean {
    return this.#all.some(({ value }) => typeof value === 'string' && value.includes(text));
  }

  /** Takes the secrets out of a message that others wrote. */
  redact(message: string): string {
    return [...this.#findSecrets()].reduce(
      (text, [secret, harmless]) => maskPieces(text, secret, harmless),
      maskCredentials(message),
    );
  }

  /** Takes the secrets out of the container's own error about something that was made from the inputs. */
  redactError(error: unknown): unknown {
    if (!this.holdsSecret) return error;
    return exceptionFor(
      problemsOf(error).map(({ message, fix, location, ...rest }) => ({
        ...rest,
        message: this.redact(message),
        fix: fix && this.redact(fix),
        location: location && this.redact(location),
        cause: undefined,
      })),
    );
  }

  /** An error that others made may hold the value in any of its parts, so it is dropped where that is a secret. */
  safeCause(cause: unknown): unknown {
    return this.secretKey === undefined && !this.holdsSecret ? cause : undefined;
  }

  #findSecrets(): ReadonlyMap<string, string> {
    for (; this.#examined < this.#all.length; this.#examined++) {
      const input = this.#all[this.#examined];
      const { value } = input;
      if (typeof value !== 'string') continue;
      const harmless = isSecret(input.key, input) ? '' : maskValue(value);
      if (harmless !== value) this.#secrets.set(value, harmless);
    }
    return this.#secrets;
  }
}
