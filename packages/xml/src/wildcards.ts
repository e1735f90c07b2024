/** Matches the whole of any of `patterns`. `wildcards` maps each, longest first, to its regular expression. */
export function wildcardPattern(
  patterns: readonly string[],
  wildcards: Readonly<Record<string, string>> = { '*': '.*' },
): RegExp {
  const escape = (text: string): string => text.replace(/[^\w]/g, '\\$&');
  const token = new RegExp(`${Object.keys(wildcards).map(escape).join('|')}|\\W`, 'g');
  const sources = patterns.map((pattern) => pattern.replace(token, (text) => wildcards[text] ?? escape(text)));
  return new RegExp(`^(?:${sources.join('|')})$`);
}
