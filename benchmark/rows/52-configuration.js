const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { atMost } = require('../harness/goals');
const { check, timeOnce } = require('../harness/measure');
const { range } = require('../workloads/graphs');

const SIZES = { beanery: 100_000, '10,000 keys': 10_000 };

const FORMATS = {
  properties: (indexes) => indexes.map((index) => `shop.prices.item${index}=${index}`),
  yml: (indexes) => ['shop:', '  prices:', ...indexes.map((index) => `    item${index}: ${index}`)],
};

function timeBinding(file, size) {
  const {
    AnnotationConfigApplicationContext,
    Configuration,
    ConfigurationProperties,
    PropertySource,
  } = require('beanery');
  class Settings {
    prices = new Map([['item0', 0]]);
  }
  class Config {}
  ConfigurationProperties('shop')(Settings);
  for (const decorator of [Configuration, PropertySource(file)]) decorator(Config);
  return timeOnce(
    () => new AnnotationConfigApplicationContext(Config, Settings).getBean(Settings),
    ({ prices }) => {
      const isBound = (index) => prices.get(`item${index}`) === index;
      check(range(size).every(isBound), 'every key bound as a number');
    },
  );
}

module.exports = Object.entries(FORMATS).map(([extension, linesOf]) => {
  const fileIn = (folder) => path.join(folder, `shop.${extension}`);
  const contestant = ([name, size]) => [name, (folder) => timeBinding(fileIn(folder), size)];
  return {
    id: `${extension}-keys`,
    title: `Load and bind 100,000 keys from a .${extension} file`,
    unit: 'ms',
    rounds: 3,
    prepare: (folder, name) => writeFileSync(fileIn(folder), linesOf(range(SIZES[name])).join('\n')),
    measure: Object.fromEntries(Object.entries(SIZES).map(contestant)),
    goals: [atMost(12, '10,000 keys')],
  };
});
