import type { Command } from '../command';
import { examine, profilesOf, reportOn } from '../examine';
import { count, table } from '../terminal';

export const config: Command = {
  name: 'config',
  summary: 'Show each effective value, its origin and what it shadows, with secrets masked',
  run(call) {
    const { bold, dim, plain } = call.styles;
    const description = examine(call);
    const { properties, profiles } = description;
    const rows = properties.flatMap(({ key, value, origin, shadows = [] }) => [
      [bold(key), plain(visible(value)), dim(origin)],
      ...shadows.map((hidden) => ['  shadows', visible(hidden.value), hidden.origin].map(dim)),
    ]);
    return reportOn(
      description,
      call,
      { profiles, properties },
      rows.length > 0 ? table([['KEY', 'VALUE', 'ORIGIN'].map(dim), ...rows]) : [],
      [plain(`${count(properties.length, 'value')}, with ${profilesOf(description)}.`)],
    );
  },
};

/** An empty value, or a space at either end, is often the very thing that someone is looking for. */
function visible(value: string): string {
  return value === '' || value !== value.trim() ? `"${value}"` : value;
}
