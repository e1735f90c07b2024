import type { Command } from '../command';
import { examine, profilesOf, reportOn } from '../examine';
import { count, table } from '../terminal';

export const config: Command = {
  name: 'config',
  summary: 'Show each effective value and its origin, with secrets masked',
  run(call) {
    const { bold, dim, plain } = call.styles;
    const description = examine(call);
    const { properties, profiles } = description;
    const rows = properties.map(({ key, value, origin }) => [bold(key), plain(visible(value)), dim(origin)]);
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
