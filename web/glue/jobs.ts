// Gives the page's requests to the workers, a turn at a time, and replaces a worker that is busy
// with one that is no longer wanted. web/src/engine describes the requests.

import { showWork } from "./work";
import { type Engine, type Reply, startEngine } from "./workers";

/** How long a worker may go on with a request that is no longer wanted. */
const PATIENCE_MS = 400;
/** The same, where the next request needs what the worker has already worked out. */
const LONG_PATIENCE_MS = 5000;

/** As `Status` in web/src/engine/query.rs. */
type Status = "waiting" | "partial" | "done" | "stopped" | "failed";

let code: WebAssembly.Module;

/** A worker, and the jobs that take turns in it. */
class Queue {
  private readonly jobs: Job[] = [];
  private engine: Promise<Engine> | undefined;
  private isServing = false;
  private turn: { job: Job; since: number; abandon(): void } | undefined;

  start(): Promise<Engine> {
    return (this.engine ??= startEngine(code));
  }

  add(job: Job): void {
    this.jobs.push(job);
    if (!this.isServing) void this.serve();
  }

  remove(job: Job, patience: number): void {
    if (this.jobs.includes(job)) this.jobs.splice(this.jobs.indexOf(job), 1);
    if (this.turn?.job === job) setTimeout(this.turn.abandon, this.turn.since + patience - performance.now());
  }

  private async serve(): Promise<void> {
    this.isServing = true;
    while (this.jobs.length > 0) {
      const engine = await this.start();
      const job = this.jobs.shift();
      if (!job) break;
      const reply = await new Promise<Reply | undefined>((resolve) => {
        this.turn = { job, since: performance.now(), abandon: () => engine.end && resolve(undefined) };
        void engine.ask([job.name, job.request, job.status === "waiting"]).then(resolve);
      });
      this.turn = undefined;
      if (!(reply instanceof Uint8Array)) {
        engine.end?.();
        this.engine = undefined;
      }
      if (reply !== undefined) job.receive(reply);
    }
    this.isServing = false;
  }
}

const queues = { rows: new Queue(), search: new Queue() };
/** The jobs that are still wanted, and that have no final answer. */
const open = new Set<Job>();

export function hireWorkers(module: WebAssembly.Module): void {
  code = module;
  void queues.rows.start();
}

/** Whether some request, of that worker's or of any, has had no answer yet. */
export function isWaiting(worker?: keyof typeof queues): boolean {
  return [...open].some((job) => job.status === "waiting" && (worker ?? job.worker) === job.worker);
}

function report(): void {
  const jobs = [...open];
  const running = jobs.filter((job) => job.isRunning());
  const stopped = jobs.filter((job) => job.status === "stopped");
  showWork({
    since: Math.min(...running.map((job) => job.since)),
    stop: () => running.forEach((job) => job.stop()),
    resume: stopped.length > 0 ? () => stopped.forEach((job) => job.resume()) : undefined,
    failure: jobs.find((job) => job.failure)?.failure,
  });
}

export class Job {
  status: Status = "waiting";
  since = performance.now();
  failure: string | undefined;
  readonly request: Uint8Array;
  private readonly pause: number | undefined;

  /** `listener` hears of each answer and each change of status. The job starts after `delay` milliseconds. */
  constructor(
    readonly worker: keyof typeof queues,
    readonly name: string,
    request: Uint8Array,
    delay: number,
    private readonly listener: (status: Status, answer?: Uint8Array) => void,
  ) {
    // What was given is a view of the WebAssembly's memory.
    this.request = request.slice();
    open.add(this);
    if (delay > 0) this.pause = window.setTimeout(() => queues[worker].add(this), delay);
    else queues[worker].add(this);
    report();
  }

  isRunning(): boolean {
    return open.has(this) && (this.status === "waiting" || this.status === "partial");
  }

  /** After this the listener hears nothing more. */
  cancel(isContinued: boolean): void {
    if (!open.delete(this)) return;
    this.leaveQueue(isContinued ? LONG_PATIENCE_MS : PATIENCE_MS);
    report();
  }

  stop(): void {
    this.leaveQueue(PATIENCE_MS);
    this.tell("stopped");
  }

  resume(): void {
    this.since = performance.now();
    queues[this.worker].add(this);
    this.tell("waiting");
  }

  /** An answer's last byte says whether it is final. */
  receive(reply: Reply): void {
    if (!this.isRunning()) return;
    if (typeof reply === "string") {
      this.failure = reply;
      return this.tell("failed");
    }
    const isFinal = reply.at(-1) === 1;
    if (isFinal) open.delete(this);
    else queues[this.worker].add(this);
    this.tell(isFinal ? "done" : "partial", reply.subarray(0, -1));
  }

  private leaveQueue(patience: number): void {
    clearTimeout(this.pause);
    queues[this.worker].remove(this, patience);
  }

  private tell(status: Status, answer?: Uint8Array): void {
    this.status = status;
    report();
    this.listener(status, answer);
  }
}
