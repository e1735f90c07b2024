import { Autowired, Component, Lazy, listOf, PreDestroy, RequestScope, Scope, Value } from 'beanery';
import { codesOf, start, thrice } from './support';

let trace: string[];
beforeEach(() => void (trace = []));

@Lazy
class Pool {
  @PreDestroy end() {
    trace.push(`${this.constructor.name} ended`);
  }
}

class Repository {
  @Autowired() pool!: Pool;
  @Autowired(listOf(Pool)) pools!: Pool[];
}

test("a child uses its parent's beans and properties, and the parent sees none of the child's", () => {
  class Server {
    @Value('${port}') port!: number;
  }
  const parent = start([Pool], { properties: { port: 80 } });
  const child = start([Repository, Server], { parent });

  expect(child.getBean(Repository).pool).toBe(parent.getBean(Pool));
  expect(child.getBean('pool')).toBe(parent.getBean(Pool));
  expect(child.getBean(Server).port).toBe(80);
  expect(child.getParent()).toBe(parent);
  expect(codesOf(() => parent.getBean(Repository))).toEqual(['missing-bean']);
});

test("a child's bean wins by type, and hides the parent's by name, for the child alone", () => {
  @Component('pool')
  class Shadow extends Pool {}
  class Replica extends Pool {}
  const parent = start([Pool, Repository]);

  const shadowing = start([Shadow, Repository], { parent }).getBean(Repository);
  const adding = start([Replica, Repository], { parent }).getBean(Repository);

  expect([shadowing.pool, shadowing.pools]).toStrictEqual([new Shadow(), [new Shadow()]]);
  expect([adding.pool, adding.pools]).toStrictEqual([new Replica(), [new Replica(), new Pool()]]);
  expect(parent.getBean(Repository).pool).toStrictEqual(new Pool());
});

test('closing a child leaves the parent whole, with the beans that it made for the child', async () => {
  const parent = start([Pool]);
  const child = start([Repository], { parent });
  const { pool } = child.getBean(Repository);

  await child.close();
  expect(trace).toEqual([]);
  expect(parent.getBean(Pool)).toBe(pool);

  await parent.close();
  expect(trace).toEqual(['Pool ended']);
});

test("a scope serves a child and its parent's scoped beans alike", () => {
  @RequestScope
  class User {}
  @RequestScope
  class Handler {
    @Autowired() user!: User;
  }
  const child = start([Handler], { parent: start([User]) });

  thrice(() => {
    const scope = child.openScope();
    expect(scope.getBean(Handler).user).toBe(scope.getBean(User));
  });
});

test("a child's prototype is not given the bean of a parent that has closed", async () => {
  @Scope('prototype')
  class Query {
    @Autowired() pool!: Pool;
  }
  const parent = start([Pool]);
  const child = start([Query], { parent });
  thrice(() => child.getBean(Query));

  await parent.close();

  expect(codesOf(() => child.getBean(Query))).toEqual(['wrong-state']);
});
