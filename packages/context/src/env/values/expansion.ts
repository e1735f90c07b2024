// @lazy-part values
import { limitExceeded, LIMITS } from '../limits';
import type { Setting } from '../sources/layer';

/** What replacing placeholders takes. */
export interface Cost {
  readonly placeholders: number;
  readonly characters: number;
}

/** Counts what the placeholders of some values expand to, and refuses to go past a limit. */
export class Expansion implements Cost {
  placeholders = 0;
  characters = 0;

  private constructor(
    private readonly limit: Cost,
    private readonly subjectOf: (key: string) => string,
  ) {}

  static ofOneValue(): Expansion {
    return new Expansion(LIMITS.expansionOfValue, (key) => `The value of ${key} expands`);
  }

  /** Bounds many values together, since any number of them could each go up to the limit of one. */
  static ofManyValues(): Expansion {
    return new Expansion(LIMITS.expansionInAll, (key) => `The values up to that of ${key} together expand`);
  }

  get isExceeded(): boolean {
    return this.placeholders > this.limit.placeholders || this.characters > this.limit.characters;
  }

  /** `setting` is the value that is being made. */
  spend({ placeholders, characters }: Cost, { key, origin }: Setting): void {
    this.placeholders += placeholders;
    this.characters += characters;
    if (!this.isExceeded) return;
    const unit = this.placeholders > this.limit.placeholders ? 'placeholders' : 'characters';
    throw limitExceeded(`${this.subjectOf(key)} to`, this.limit[unit], unit, origin);
  }
}
