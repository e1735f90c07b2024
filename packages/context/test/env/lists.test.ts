import { Component, ConfigurationProperties, Typed, Value } from 'beanery';
import { start } from './support';

class Node {
  host = '';
  port = 0;
}

@ConfigurationProperties('queue')
class Queue {
  names = ['localhost'];
  untyped: unknown[] = [];
  @Typed([Node]) nodes: Node[] = [];
  @Typed([Node]) spares: Node[] = [];
}

@Component()
class Client {
  @Value('${queue.names}') text!: string;
  @Value('${queue.absent:a,b}', [String]) absent!: string[];
}

const files = {
  'app.yml':
    'queue: { names: [one, two], untyped: [x], nodes: [{ host: "${HOST:localhost}", port: "${base}" }] }\nbase: 1',
};
const SERVICES = ['NAMES', 'UNTYPED', 'NODES', 'SPARES', 'ABSENT'].map((name) => `QUEUE_${name}`);
const variablesOf = (suffixes: Record<string, string>): Record<string, string> =>
  Object.fromEntries(
    SERVICES.flatMap((name) => Object.entries(suffixes).map(([suffix, value]) => [name + suffix, value])),
  );

test('a placeholder within a list sees every source', () => {
  const { context } = start({ files, env: { HOST: 'db.example', BASE: '2' } }, Queue);

  expect(context.getBean(Queue).nodes).toEqual([{ host: 'db.example', port: 2 }]);
});

test.each([
  ['one variable of a Service', { _0_SERVICE_HOST: '192.0.2.1' }],
  ['that of a Service with another number', { _3_SERVICE_HOST: '192.0.2.1' }],
  [
    'all that Kubernetes sets for a Service',
    {
      _0_SERVICE_HOST: '192.0.2.1',
      _0_SERVICE_PORT: '80',
      _0_PORT: 'tcp://192.0.2.1:80',
      _0_PORT_80_TCP_ADDR: '192.0.2.1',
    },
  ],
])('%s leaves every list as it is', (_, suffixes) => {
  const { context, environment } = start({ files, env: variablesOf(suffixes), strict: true }, Queue, Client);

  expect(context.getBean(Queue)).toEqual({
    names: ['one', 'two'],
    untyped: ['x'],
    nodes: [{ host: 'localhost', port: 1 }],
    spares: [],
  });
  expect(context.getBean(Client)).toEqual({ text: 'one,two', absent: ['a', 'b'] });
  expect(environment.describe().map(({ key }) => key)).toEqual(
    expect.arrayContaining(['queue.names[1]', 'queue.nodes[0].host']),
  );
});

test('variables that fit an element replace the list, whatever stands beside them', () => {
  const env = {
    QUEUE_NAMES_0: 'a',
    QUEUE_NAMES_1_SERVICE_HOST: 'x',
    QUEUE_NODES_0_PORT: '5',
    QUEUE_UNTYPED_0_HOST: 'h',
  };

  expect(start({ env }, Queue).context.getBean(Queue)).toEqual({
    names: ['a'],
    untyped: [{ host: 'h' }],
    nodes: [{ host: '', port: 5 }],
    spares: [],
  });
});
