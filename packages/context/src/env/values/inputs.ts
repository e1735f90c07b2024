import { exceptionFor, problemsOf } from '@beanery/core/spi';
import { looksSecret, maskCredentials, maskPieces, maskValue } from '../secrets';

/** What went into a value, kept so that a fault can be told without its secrets. */
export class Inputs {
  readonly #all: { readonly key: string; readonly value: unknown }[] = [];
  /** Each input that is or holds a secret, with what may be shown of it. Filled only when asked for. */
  readonly #secrets = new Map<string, string>();
  #examined = 0;

  /** `whole` gathers the inputs of several values too. */
  constructor(private readonly whole?: Inputs) {}

  /** The first key that looks secret, whether or not it had a value. */
  get secretKey(): string | undefined {
    return this.#all.find(({ key }) => looksSecret(key))?.key;
  }

  /** Whether any value is a secret, or has one within it. */
  get holdsSecret(): boolean {
    return this.#findSecrets().size > 0;
  }

  note(key: string, value?: unknown): void {
    this.#all.push({ key, value });
    if (value !== undefined) this.whole?.note(key, value);
  }

  /** Whether a property's value holds `text`, rather than the template or a default alone. */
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
      const { key, value } = this.#all[this.#examined];
      if (typeof value !== 'string') continue;
      const harmless = looksSecret(key) ? '' : maskValue(value);
      if (harmless !== value) this.#secrets.set(value, harmless);
    }
    return this.#secrets;
  }
}
