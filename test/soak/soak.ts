import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../model/random.ts';
import { portico } from '../support/command.ts';
import { openGateway } from '../support/gateway.ts';
import { audit } from './audit.ts';
import { HubProcess } from './hub-process.ts';
import { Traffic } from './traffic.ts';

const LONGEST_PAUSE_MS = 800;

/** A hub in a child process, with carriers that port numbers through it. */
export class Soak {
  readonly process: HubProcess;
  readonly traffic: Traffic;
  readonly kills = { serving: 0, starting: 0 };
  gateway: Awaited<ReturnType<typeof openGateway>>;
  #random: Random;
  #closing = new AbortController();
  #signal: AbortSignal;

  /** The seed chooses the ports and the moments of the kills. What the hub is doing at a moment is up to the machine. */
  constructor(data: string, seed: number, minutes: number) {
    this.#random = new Random(seed);
    this.#signal = this.#closing.signal;
    setTimeout(() => this.#closing.abort(new Error(`The run took over ${minutes} minutes.`)), minutes * 60_000).unref();
    this.process = new HubProcess(data);
    this.traffic = new Traffic(this.process, new Random(seed + 1), this.#signal);
  }

  async open() {
    this.gateway = await openGateway();
    await this.process.start();
    await this.traffic.setUp(this.gateway.url);
  }

  /** Ports numbers, a day at a time, until some other work has ended. */
  async during<T>(work: Promise<T>, portsADay: number) {
    let done = false;
    const load = async () => {
      do await this.traffic.day(portsADay);
      while (!done);
    };
    return (await Promise.all([work.finally(() => (done = true)), load()]))[0];
  }

  /** Kills the serving hub so many times. One restart in five is killed too, on its way up. */
  async kill(times: number, report = (_kills: number) => {}) {
    const options = { signal: this.#signal };
    let startMs = 0;
    while (this.kills.serving < times) {
      // On a slow machine, lives that went by time alone would end before the hub had done much.
      const goal = this.traffic.counts.acknowledged + (this.#random.chance(0.5) ? this.#random.between(1, 100) : 0);
      await this.traffic.until(() => this.traffic.counts.acknowledged >= goal);
      await sleep(this.#random.between(0, LONGEST_PAUSE_MS), undefined, options);
      await this.process.kill();
      report(++this.kills.serving);
      if (this.#random.chance(0.2)) {
        // Most of a start goes in loading code, and the data is opened at its end.
        const pause = sleep(startMs * (0.7 + 0.3 * this.#random.fraction()) + 50, undefined, options);
        await Promise.all([this.process.start(), pause.then(() => this.process.kill())]);
        this.kills.starting++;
      }
      this.#signal.throwIfAborted();
      const began = Date.now();
      await this.process.start();
      startMs = Date.now() - began;
    }
  }

  /** What the carriers have got, once nothing is left to deliver. */
  async deliveries() {
    const { traffic } = this;
    await traffic.until(async () => (await traffic.readMailbox()) === 0);
    await traffic.until(async () => (await traffic.hub.quetzal.get('/mx/mailbox?limit=1')).messages.length === 0);
    const gateway = this.gateway.received.map((call) => ({
      portId: call.PortID,
      type: call.type,
      content: JSON.stringify(call),
    }));
    return { mailbox: traffic.mailbox.read, gateway };
  }

  /** Everything that is not as it should be. */
  async faults() {
    const { traffic, process } = this;
    const got = await this.deliveries();
    const verify = await portico(['verify', '--data', process.data]);
    return [
      ...(await audit(traffic.hub, traffic.stories, got)),
      ...traffic.mailbox.returned.map((id) => `${id} came back to the mailbox after it was acknowledged`),
      ...process.errors.map((error) => `The hub logged: ${error}`),
      ...(verify.code === 0 ? [] : [`verify: ${verify.stdout}${verify.stderr}`]),
    ];
  }

  async close() {
    this.#closing.abort();
    await this.process.kill();
    await this.gateway?.stop();
  }
}
