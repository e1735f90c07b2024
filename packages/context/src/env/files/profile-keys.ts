// The keys by which a file chooses profiles or depends on them, and the mistakes that would apply a document everywhere.
import { exceptionFor } from '@beanery/core/spi';
import { keysFor } from '../profiles';
import { canonicalKey } from '../sources/keys';
import type { Layer, Setting } from '../sources/layer';

const GUARD_KEYS = keysFor('config.activate.on-profile');
const GUARD = /^(?:beanery|spring)\.config\.activate\.on-profile(?:\[\d+\])?$/;
const ABOUT_PROFILES = /^(?:beanery|spring)\.(?:profiles?|config\.(?:activate|on-profile))(?:$|[.[])/;
const ACTIVE = /^(?:beanery|spring)\.profiles\.active(?:\[\d+\])?$/;
const DEFAULT = /^(?:beanery|spring)\.profiles\.default(?:\[\d+\])?$/;
const ADDITION = /^(?:beanery|spring)\.profiles\.(?:include(?:\[\d+\])?$|group[.[].)/;

/** Gives the profile expressions of which one must hold for the document to count. */
export function guardsIn(layer: Layer): Setting[] {
  return GUARD_KEYS.flatMap((key) => layer.settingsAt(key));
}

export function isGuard({ key }: Setting): boolean {
  return GUARD.test(canonicalKey(key));
}

export function choosesProfiles(setting: Setting): boolean {
  const key = dottedKeyOf(setting);
  return ACTIVE.test(key) || DEFAULT.test(key) || (ADDITION.test(key) && setting.value !== '');
}

function dottedKeyOf({ key, isAssignment }: Setting): string {
  return isAssignment
    ? key
        .toLowerCase()
        .replace(/_(\d+)$/, '[$1]')
        .replaceAll('_', '.')
    : key;
}

/** What counts only for some profiles cannot also choose them. */
export function checkChoosesNoProfiles(choice: Setting | undefined): void {
  if (choice === undefined) return;
  throw exceptionFor({
    code: 'bad-profile',
    message: `${choice.key} is set in a file or document that itself depends on a profile.`,
    location: choice.origin,
    fix: ADDITION.test(dottedKeyOf(choice))
      ? 'let one profile bring others with beanery.profiles.group.<profile>, in the plain file.'
      : 'set the profiles in the plain file, or with BEANERY_PROFILES_ACTIVE.',
  });
}

/** A misspelt condition, or Spring Boot's older `spring.profiles`, would leave its document in force everywhere. */
export function checkIsNoUnknownProfileKey(setting: Setting): void {
  const { key, value, origin } = setting;
  if (value === '' || !ABOUT_PROFILES.test(canonicalKey(key)) || isGuard(setting) || choosesProfiles(setting)) return;
  throw exceptionFor({
    code: 'bad-profile',
    message: `${key} is neither a condition that a document can have nor a way to choose profiles.`,
    location: origin,
    fix: `write ${GUARD_KEYS[0]} to tie the document to a profile, or choose profiles with beanery.profiles.active, .default, .include or .group.<profile>.`,
  });
}

/** Beside other settings in a later document, `profiles.active` is nearly always meant as that document's condition. */
export function checkChoiceIsNoGuard(settings: readonly Setting[]): void {
  const choice = settings.find(({ key }) => ACTIVE.test(key));
  if (choice === undefined || settings.every(choosesProfiles)) return;
  throw exceptionFor({
    code: 'bad-profile',
    message: `${choice.key} does not tie its document to a profile, so the document would apply to all.`,
    location: choice.origin,
    fix: `write ${GUARD_KEYS[0]} for that. To choose the profiles, move the key to the first document.`,
  });
}
