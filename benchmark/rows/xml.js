const { readFileSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { atMost } = require('../harness/goals');
const { check, timeOnce } = require('../harness/measure');
const { range } = require('../workloads/graphs');

class Link {
  next = undefined;
  size = 0;

  constructor(label) {
    this.label = label;
  }
}

const options = { classes: { 'shop.Link': Link } };
const fileIn = (folder) => path.join(folder, 'beans.xml');

/** Each bean is four elements: itself, an argument, a text and a reference. */
function writeBeans(folder, size) {
  const beans = range(size).map(
    (index) => `  <bean id="link${index}" class="shop.Link">
    <constructor-arg value="label ${index}"/>
    <property name="size" value="${index}"/>
    <property name="next" ref="link${index >> 1}"/>
  </bean>`,
  );
  const root = '<beans xmlns="http://www.springframework.org/schema/beans">';
  writeFileSync(fileIn(folder), ['<?xml version="1.0" encoding="UTF-8"?>', root, ...beans, '</beans>'].join('\n'));
}

function timeReading(folder, size) {
  const { DefaultListableBeanFactory } = require('beanery');
  const { XmlBeanDefinitionReader } = require('beanery/xml');
  const factory = new DefaultListableBeanFactory();
  return timeOnce(
    () => new XmlBeanDefinitionReader(factory, options).loadBeanDefinitions(fileIn(folder)),
    (count) => {
      const isWired = (index) => {
        const link = factory.getBean(`link${index}`);
        return link.label === `label ${index}` && link.size === index && link.next.size === index >> 1;
      };
      check(count === size && range(size).every(isWired), 'a definition that makes each bean');
    },
  );
}

function timeSaxes(folder, size) {
  const { SaxesParser } = createRequire(require.resolve('beanery'))('saxes');
  function countElements() {
    const parser = new SaxesParser();
    let count = 0;
    parser.on('opentag', () => count++);
    parser.write(readFileSync(fileIn(folder), 'utf8')).close();
    return count;
  }
  return timeOnce(countElements, (count) => check(count === 4 * size + 1, 'every element'));
}

const SIZES = { beanery: 100_000, '10,000 beans': 10_000 };

module.exports = [
  {
    id: 'xml',
    title: 'Read 10,000 beans from XML',
    unit: 'ms',
    rounds: 9,
    prepare: (folder) => writeBeans(folder, 10_000),
    measure: { beanery: (folder) => timeReading(folder, 10_000), 'saxes alone': (folder) => timeSaxes(folder, 10_000) },
    goals: [atMost(5, 'saxes alone')],
  },
  {
    id: 'xml-growth',
    title: 'Read 100,000 beans from XML',
    unit: 'ms',
    rounds: 3,
    prepare: (folder, name) => writeBeans(folder, SIZES[name]),
    measure: Object.fromEntries(
      Object.entries(SIZES).map(([name, size]) => [name, (folder) => timeReading(folder, size)]),
    ),
    goals: [atMost(12, '10,000 beans')],
  },
];
