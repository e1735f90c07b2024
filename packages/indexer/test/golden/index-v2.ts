// Written by 'beanery index'. Run it again instead of editing this file.
import { beanIndex } from 'beanery';
import { Checkout } from './checkout';
import { A, B, Config } from './config';
import { Limit } from './limit';

export default beanIndex({
  version: 2,
  classes: [
    ['Checkout', Checkout],
    ['A', A],
    ['B', B],
    ['Config', Config],
    ['Limit', Limit],
  ],
  types: {
    Checkout: { value: Checkout, parameters: [{ type: 'Rule', shape: 'list' }] },
    A: { value: A, parameters: [] },
    B: { value: B, parameters: [] },
    Config: { value: Config, parameters: [], methods: { made: ['A'] } },
    Limit: { value: Limit, extends: ['Rule'], parameters: [], methods: { allows: ['boolean'] } },
    Rule: { id: 'rule#Rule', qualifiedName: 'Rule' },
  },
  sources: {
    fingerprint: '0cd15cf6d798',
    index: 'src/beans.ts',
    scanned: ['src'],
    files: {
      'src/checkout.ts': '5fe965d5145c 0bd5dd22422f',
      'src/config.ts': '7e961b4cc521 7e961b4cc521',
      'src/limit.ts': 'f7d98e6d859f f9735d903f04',
      'src/rule.ts': '2591cc9a90de 2591cc9a90de',
      'tsconfig.json': '4aae69d3a1b3 -',
    },
  },
});
