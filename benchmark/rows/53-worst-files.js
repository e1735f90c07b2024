const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { atMost } = require('../harness/goals');
const { check, timeOnce } = require('../harness/measure');
const { range } = require('../workloads/graphs');

const SIZES = { beanery: 100_000, 'a tenth': 10_000 };

const shortKeys = (size, end) => range(size).map((index) => `K${index.toString(36).toUpperCase()}${end}`);

/** Each is the file that takes the most time and memory for its bytes, with the key that its last value has. */
const WORST_FILES = {
  properties: (size) => [`${shortKeys(size, '\n').join('')}last=1`, 'last'],
  yml: (size) => [`k: [${'1,'.repeat(size)}1]`, `k[${size}]`],
  json: (size) => [`{"k":[${'1,'.repeat(size)}1]}`, `k[${size}]`],
  env: (size) => [`${shortKeys(size, '=\n').join('')}LAST=1`, 'last'],
};

function timeLoading(file, lastKey) {
  const { AnnotationConfigApplicationContext, Configuration, PropertySource } = require('beanery');
  class Config {}
  for (const decorator of [Configuration, PropertySource(file)]) decorator(Config);
  return timeOnce(
    () => new AnnotationConfigApplicationContext(Config).getEnvironment().getProperty(lastKey),
    (value) => check(value === '1', 'the last value read'),
  );
}

module.exports = Object.entries(WORST_FILES).map(([extension, worstFileOf]) => {
  const fileIn = (folder) => path.join(folder, `worst.${extension}`);
  const contestant = ([name, size]) => [name, (folder) => timeLoading(fileIn(folder), worstFileOf(size)[1])];
  return {
    id: `${extension}-worst`,
    title: `Load the densest .${extension} file, of 100,000 values, in a heap of 512 MB`,
    unit: 'ms',
    rounds: 3,
    nodeFlags: ['--max-old-space-size=512'],
    prepare: (folder, name) => writeFileSync(fileIn(folder), worstFileOf(SIZES[name])[0]),
    measure: Object.fromEntries(Object.entries(SIZES).map(contestant)),
    goals: [atMost(12, 'a tenth')],
  };
});
