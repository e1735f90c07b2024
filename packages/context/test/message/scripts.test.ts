import { join } from 'node:path';
import { ResourceBundleMessageSource } from 'beanery';
import { folderWith } from '../io/support';

const tags = ['zh', 'zh_CN', 'zh_TW', 'zh_HK', 'no', 'sr', 'sr_Latn', 'en_US'];
const folder = folderWith({
  'm.properties': 'a=base',
  ...Object.fromEntries(tags.map((tag) => [`m_${tag}.properties`, `a=${tag}`])),
});

test.each([
  ['zh-Hans', 'zh_CN'],
  ['zh-Hant', 'zh_TW'],
  ['zh-Hant-HK', 'zh_HK'],
  ['zh', 'zh'],
  ['nb-NO', 'no'],
  ['nn', 'no'],
  ['sr-Latn-RS', 'sr_Latn'],
  ['sr-Cyrl', 'sr'],
  ['en-Latn', 'base'],
])('%s finds the bundle %s', (locale, tag) => {
  const source = new ResourceBundleMessageSource(join(folder, 'm'));
  source.setFallbackToSystemLocale(false);

  expect(source.getMessage('a', [], locale)).toBe(tag);
});
