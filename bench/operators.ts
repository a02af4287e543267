import { writeFile } from 'node:fs/promises';
import { mapInParallel } from '../shared/platform/batches.ts';
import type { Dialogue, Fields, Port, Step } from './dialogues.ts';
import { CONNECTIONS, type BenchHub } from './hub.ts';
import type { Traffic } from './national-day.ts';
import { demand, timed } from './processes.ts';

const MOST_DONORS = 10;

/** Some operators of one country, who play its dialogue against a hub. */
export class Operators {
  readonly #hub: BenchHub;
  readonly #dialogue: Dialogue;
  readonly #codes: readonly string[];

  constructor(hub: BenchHub, dialogue: Dialogue, count: number) {
    this.#hub = hub;
    this.#dialogue = dialogue;
    this.#codes = Array.from({ length: count }, (_, index) => String(101 + index));
  }

  async enrol(planFile: string): Promise<void> {
    const { service, participant, blockOf } = this.#dialogue;
    for (const code of this.#codes) {
      const body = { name: `Operator ${code}`, ...participant(code) };
      const { secret } = await this.#hub.admin.call<{ secret: string }>(
        'PUT',
        `/${service}/participants/${code}`,
        body,
      );
      this.#hub.secrets.set(code, secret);
    }
    const blocks = this.#codes
      .slice(0, MOST_DONORS)
      .map((code, at) => [blockOf(at), blockOf(at + 1) - 1, code, 'mobile']);
    await writeFile(planFile, ['from,to,holder,kind', ...blocks.map(String)].join('\n'));
    await this.#hub.command(service, 'import-plan', planFile);
  }

  /** Their numbers are odd, and in no order. The factor is prime, so no two share one. */
  ports(count: number): Port[] {
    const donors = Math.min(MOST_DONORS, this.#codes.length);
    return Array.from({ length: count }, (_, index) => ({
      index,
      number: String(this.#dialogue.blockOf(index % donors) + 2 * ((index * 7919) % 500_000) + 1),
      donor: this.#codes[index % donors]!,
      recipient: this.#codes[(index + 1) % donors]!,
    }));
  }

  async send(port: Port, step: Step): Promise<void> {
    const answer = await this.#post(port[step.from], step.body(port));
    port.opened ??= answer;
  }

  /** Waits until every broadcast is in every mailbox. */
  async settle(): Promise<void> {
    await this.#hub.json(this.#hub.admin.secret, '/sandbox/clock', {});
  }

  async play(ports: readonly Port[]): Promise<Traffic> {
    let seconds = 0;
    for (const step of this.#dialogue.steps) {
      if (step.at) await this.#hub.moveTo(step.at);
      seconds += await timed(async () => {
        await mapInParallel(ports, CONNECTIONS, (port) => this.send(port, step));
        await this.settle();
      });
    }
    return { messages: ports.length * this.#dialogue.steps.length, seconds };
  }

  /** All confirm each notice at the same moment, as they would on getting it. */
  async confirm(): Promise<Traffic> {
    const { notice, confirmation } = this.#dialogue;
    const mail = await Promise.all(this.#codes.map((party) => this.#emptyMailbox(party)));
    const bodies = mail
      .flat()
      .filter(({ messageId }) => messageId === notice)
      .sort((a, b) => a.portId.localeCompare(b.portId))
      .map(({ party, fields }) => [party, confirmation(party, fields)] as const);
    const seconds = await timed(() => mapInParallel(bodies, CONNECTIONS, ([party, body]) => this.#post(party, body)));
    return { messages: bodies.length, seconds };
  }

  async checkMoved(ports: readonly Port[]): Promise<void> {
    const path = `/${this.#dialogue.service}/numbers/`;
    await mapInParallel(ports, CONNECTIONS, async ({ number, recipient }) => {
      const { ida } = await this.#hub.json<{ ida: string }>(this.#hub.admin.secret, path + number);
      demand(`${number} is served by`, ida, recipient);
    });
  }

  async #post(party: string, body: string | Buffer): Promise<string> {
    const { service, mediaType, isAccepted } = this.#dialogue;
    const headers = { authorization: `Bearer ${this.#hub.secrets.get(party)}`, 'content-type': mediaType };
    const answer = await this.#hub.send(`/${service}/messages`, headers, body);
    if (!isAccepted(answer)) throw new Error(`The hub refused a message.\n${answer}`);
    return answer;
  }

  async #emptyMailbox(party: string): Promise<(Letter & { party: string })[]> {
    const [secret, path] = [this.#hub.secrets.get(party)!, `/${this.#dialogue.service}/mailbox`];
    const letters = [];
    for (let more = true; more;) {
      const page = await this.#hub.json<{ messages: Letter[]; more: boolean }>(secret, `${path}?limit=1000`);
      await this.#hub.json(secret, `${path}/ack`, { ids: page.messages.map(({ id }) => id) });
      letters.push(...page.messages.map((letter) => ({ ...letter, party })));
      ({ more } = page);
    }
    return letters;
  }
}

interface Letter {
  readonly id: string;
  readonly messageId: string;
  readonly portId: string;
  readonly fields: Fields;
}
