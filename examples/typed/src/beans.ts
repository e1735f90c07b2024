// Written by 'beanery index'. Run it again instead of editing this file.
import { beanIndex, ApplicationEventPublisher } from 'beanery';
import { Customers } from './catalog/customers';
import { Products } from './catalog/products';
import { Journal, JournalConfig, Receipts, RuleTrace } from './journal';
import { Checkout } from './orders/checkout';
import { OrderPlaced } from './orders/order';
import { ItemLimit, GoodStanding } from './orders/rules';
import { CheckoutSettings } from './orders/settings';
import { MemoryStore } from './store';

export default beanIndex({
  version: 2,
  classes: [
    ['catalog.Customers', Customers],
    ['catalog.Products', Products],
    ['Journal', Journal],
    ['JournalConfig', JournalConfig],
    ['Receipts', Receipts],
    ['RuleTrace', RuleTrace],
    ['orders.Checkout', Checkout],
    ['orders.OrderPlaced', OrderPlaced],
    ['orders.ItemLimit', ItemLimit],
    ['orders.GoodStanding', GoodStanding],
    ['orders.CheckoutSettings', CheckoutSettings],
    ['MemoryStore', MemoryStore],
  ],
  types: {
    Customers: { value: Customers, extends: ['MemoryStore<Customer>'], parameters: [] },
    MemoryStore: {
      value: MemoryStore,
      extends: ['Store'],
      parameters: [],
      methods: { find: ['Promise', 'string'] },
    },
    Store: { id: 'example-typed/store#Store', qualifiedName: 'Store' },
    'MemoryStore<Customer>': {
      raw: 'MemoryStore',
      typeArguments: ['example-typed/catalog/customers#Customer'],
      extends: ['Store<Customer>'],
    },
    'Store<Customer>': { raw: 'Store', typeArguments: ['example-typed/catalog/customers#Customer'] },
    Products: { value: Products, extends: ['MemoryStore<Product>'], parameters: [] },
    'MemoryStore<Product>': {
      raw: 'MemoryStore',
      typeArguments: ['example-typed/catalog/products#Product'],
      extends: ['Store<Product>'],
    },
    'Store<Product>': { raw: 'Store', typeArguments: ['example-typed/catalog/products#Product'] },
    Journal: { value: Journal, parameters: [] },
    JournalConfig: {
      value: JournalConfig,
      parameters: [],
      methods: { journal: [{ type: 'Journal', promise: true }] },
    },
    Receipts: { value: Receipts, parameters: ['Journal'], methods: { send: ['void', 'OrderPlaced'] } },
    RuleTrace: {
      value: RuleTrace,
      parameters: ['Journal'],
      methods: { trace: ['void', { type: 'JoinPoint<object>', alias: 'JoinPoint' }] },
    },
    Checkout: {
      value: Checkout,
      parameters: [
        'Store<Product>',
        { type: 'Rule', shape: 'list' },
        'CheckoutSettings',
        { type: 'Discount', optional: true },
      ],
      fields: { shippingCents: 'number', events: 'ApplicationEventPublisher' },
      methods: { place: ['Promise', 'Order'] },
    },
    OrderPlaced: { value: OrderPlaced, parameters: ['Order'] },
    ItemLimit: {
      value: ItemLimit,
      extends: ['Rule'],
      parameters: ['CheckoutSettings'],
      methods: { objection: ['Promise', 'Order'] },
    },
    Rule: { id: 'example-typed/orders/rules#Rule', qualifiedName: 'orders.Rule' },
    GoodStanding: {
      value: GoodStanding,
      extends: ['Rule'],
      parameters: ['Store<Customer>'],
      methods: { objection: ['Promise', 'Order'] },
    },
    CheckoutSettings: {
      value: CheckoutSettings,
      parameters: [],
      settings: { currency: "'EUR' | 'CHF'", mostItems: 'number' },
    },
    JoinPoint: { id: 'beanery/types/aop/src/advice/join-point#JoinPoint' },
    'JoinPoint<object>': { raw: 'JoinPoint', typeArguments: ['object'] },
    Discount: { id: 'example-typed/orders/checkout#Discount', qualifiedName: 'orders.Discount' },
    ApplicationEventPublisher: {
      value: ApplicationEventPublisher,
      id: 'beanery/types/context/src/event/contracts#ApplicationEventPublisher',
    },
    Order: { id: 'example-typed/orders/order#Order', qualifiedName: 'orders.Order' },
    "'EUR' | 'CHF'": { refusal: 'value', erasure: 'string', constants: { CHF: 'CHF', EUR: 'EUR' } },
  },
  sources: {
    fingerprint: '6c5dbc0a3000',
    index: 'src/beans.ts',
    scanned: ['src'],
    files: {
      '../tsconfig.base.json': '3f716896be84 -',
      'src/catalog/customers.ts': '33b3f93145e4 33b3f93145e4',
      'src/catalog/products.ts': '245cffdcf6f6 245cffdcf6f6',
      'src/journal.ts': 'af3af6005624 42ce914f1e35',
      'src/orders/checkout.ts': '073ca85b23d7 b654507c1cd0',
      'src/orders/order.ts': 'ee3e52253d5c cc899f39b8a9',
      'src/orders/rules.ts': '7b9f094425dd 7c299f840e58',
      'src/orders/settings.ts': 'b6e30c9519a5 b6e30c9519a5',
      'src/store.ts': 'abace5e051ff 60dc32fecc4e',
      'tsconfig.json': 'c2ecdf7bc3ec -',
    },
  },
});
