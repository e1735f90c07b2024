import { AsyncLocal } from 'beanery';

/** One call of a limited method. */
interface Call {
  state: 'waiting' | 'running' | 'done';
  /** The call under the same limit that this one was made from. */
  caller: Call | undefined;
  /** How many of the calls that it has made are running. */
  runningCallees: number;
  /** The calls that it has made, and that had to wait. */
  waitingCallees: WaitingLine | undefined;
}

interface Waiter {
  readonly call: Call;
  admit(): void;
  refuse(error: Error): void;
}

/** First in, first out. A waiter may stand in two lines, and is skipped in one once it has left the other. */
class WaitingLine {
  #arrivals: Waiter[] = [];
  /** The longest waiting is last, where it is cheap to take. */
  #departures: Waiter[] = [];

  add(waiter: Waiter): void {
    this.#arrivals.push(waiter);
  }

  take(): Waiter | undefined {
    for (;;) {
      if (this.#departures.length === 0)
        [this.#departures, this.#arrivals] = [this.#arrivals.reverse(), this.#departures];
      const waiter = this.#departures.pop();
      if (waiter === undefined || waiter.call.state === 'waiting') return waiter;
    }
  }
}

/** Why a call is not let in. */
export type Refusal = 'full' | 'closed';

/**
 * Lets `limit` calls run at once, and has the others wait in order. A call lends its place to the calls that it makes
 * under the same limit, one at a time. So recursion neither waits for itself nor multiplies the calls that run.
 */
export class Limiter {
  readonly #current = new AsyncLocal<Call>();
  #line = new WaitingLine();
  /** The running calls that have not lent their place. */
  #placesTaken = 0;
  #waiting = 0;
  #isClosed = false;

  constructor(
    private readonly limit: number,
    private readonly maxWaiting: number,
    private readonly errorFor: (refusal: Refusal) => Error,
  ) {}

  async run(method: () => unknown): Promise<unknown> {
    const caller = nearestRunning(this.#current.get());
    const call: Call = { state: 'waiting', caller, runningCallees: 0, waitingCallees: undefined };
    if (caller?.runningCallees === 0 || this.#placesTaken < this.limit) this.#start(call);
    else await this.#wait(call);
    try {
      return await this.#current.run(call, method);
    } finally {
      this.#finish(call);
    }
  }

  /** Refuses the calls that wait, and from now on those that would have to. */
  close(): void {
    this.#isClosed = true;
    for (let waiter; (waiter = this.#line.take());) {
      waiter.call.state = 'done';
      waiter.refuse(this.errorFor('closed'));
    }
  }

  #wait(call: Call): Promise<void> {
    if (this.#isClosed) throw this.errorFor('closed');
    if (this.#waiting >= this.maxWaiting) throw this.errorFor('full');
    this.#waiting++;
    return new Promise((admit, refuse) => {
      const waiter = { call, admit, refuse };
      this.#line.add(waiter);
      waitForCaller(waiter);
    });
  }

  #start(call: Call): void {
    call.state = 'running';
    const borrows = call.caller !== undefined && call.caller.runningCallees++ === 0;
    if (!borrows) this.#placesTaken++;
  }

  #finish(call: Call): void {
    call.state = 'done';
    if (call.runningCallees === 0) this.#placesTaken--;

    // Its caller takes over the calls that it did not await, and may be awaiting them.
    const caller = (call.caller = nearestRunning(call.caller));
    if (caller !== undefined) caller.runningCallees += call.runningCallees - 1;
    if (caller?.runningCallees === 0) this.#placesTaken++;
    for (let waiter; (waiter = call.waitingCallees?.take());) {
      waiter.call.caller = caller;
      waitForCaller(waiter);
    }
    if (caller?.runningCallees === 0) this.#admitFrom(caller.waitingCallees);
    while (this.#placesTaken < this.limit && this.#admitFrom(this.#line));
  }

  #admitFrom(line: WaitingLine | undefined): boolean {
    const waiter = line?.take();
    if (waiter === undefined) return false;
    // Those who were admitted from their caller's line would stay in this one until a place comes free.
    if (--this.#waiting === 0) this.#line = new WaitingLine();
    this.#start(waiter.call);
    waiter.admit();
    return true;
  }
}

function nearestRunning(call: Call | undefined): Call | undefined {
  while (call !== undefined && call.state !== 'running') call = call.caller;
  return call;
}

function waitForCaller(waiter: Waiter): void {
  const { caller } = waiter.call;
  if (caller !== undefined) (caller.waitingCallees ??= new WaitingLine()).add(waiter);
}
