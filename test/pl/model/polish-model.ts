import { expect } from 'vitest';
import type { Action, Country, View } from '../../model/driver.ts';
import type { Random } from '../../model/random.ts';
import type { Home } from '../../support/home.ts';
import { wallAt, type Message, type Operator } from '../../support/poland.ts';
import { start } from '../suites/start.ts';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

const POOL = Array.from({ length: 10 }, (_, at) => String(601009995 + at));

// By name, and not from the flow tables under test.
const ENDED = /^(COMPLETED|CLOSED|SENT_E17|SENT_E18)$/;
const USUAL = {
  SENT_E03: ['E06', 'E06', 'E06', 'E06', 'E06', 'E17', 'E18'],
  SENT_E06: ['E12', 'E12', 'E12', 'E12', 'E12', 'E17', 'E18'],
  SENT_E12: ['E13', 'E13', 'E13', 'E18'],
  SENT_E40: ['E41'],
  CLOSED: ['E06'],
};

/** What an operator that only hears the broadcasts would route by. */
class RoutingTable {
  readonly #changes = [];

  hear({ type, dirnum, recipient, ...fields }: Message, tomorrow: string) {
    const from = type === 'E14' ? tomorrow : fields['porting-date'];
    this.#changes.push({ dirnum, from, ida: recipient, cr: fields['routing-number'] ?? recipient });
  }

  at(number: string, wall: string) {
    const { ida = '00011', cr = '00011' } =
      this.#changes.findLast((one) => one.dirnum === number && one.from <= wall) ?? {};
    return { ida, cr };
  }
}

/** Poland, as the driver plays it. Bug only listens. */
export async function polishModel(home: Home): Promise<Country> {
  const hub = await start(home);
  const settings = {
    e06Days: 2,
    e12Days: 3,
    caseDays: 9,
    e41WorkingDays: 1,
    intakeFrom: '00:00',
    intakeUntil: '23:59',
  };
  await hub.set(settings);
  const actors = [hub.wisla, hub.odra, hub.warta];
  const table = new RoutingTable();
  /** Each case's opening message, by its id. */
  const openers = new Map<string, Message>();
  const now = () => Date.parse(hub.now);

  async function byPackage(sender: Operator, message: Message) {
    await sender.deliver(message);
    const { entries } = await hub.admin.get(`/pl/ports/${message['case-id']}/journal`);
    const { sent } = entries.findLast(({ by }) => by === sender.code);
    const refusal = sent.find(({ messageId }) => messageId === 'E16')?.fields.reason;
    // An E41 that finds fault is accepted, and closes its case.
    return message.status === '0' && refusal === '142' ? undefined : refusal;
  }

  function action(random: Random, sender: Operator, message: Message, invalid = false): Action {
    const isPacked = random.chance(0.15);
    return {
      caseId: message['case-id'],
      label: `${sender.code} ${Object.values(message).join(' ')}`,
      invalid,
      resendable: !isPacked,
      send: async () => ({
        refused: isPacked ? await byPackage(sender, message) : (await sender.send(message)).reasonCode,
      }),
    };
  }

  async function opening(random: Random) {
    const number = random.pick(POOL);
    const { ida, cr } = table.at(number, wallAt(hub.now));
    const provider = hub.by(ida);
    const isPorted = cr.startsWith('C');
    const kind = random.weighted([
      [4, 'port'],
      [isPorted ? 3 : 0.1, 'return'],
      [isPorted ? 3 : 0.1, 'change'],
    ]);
    const open = (sender: Operator, message: Message) => {
      openers.set(message['case-id'], { ...message, recipient: message.recipient ?? '00011' });
      return action(random, sender, message);
    };
    if (kind === 'return') {
      await hub.set({ isTransition: random.chance(0.6) });
      return open(provider, hub.giveBack(provider, number));
    }
    if (kind === 'change') {
      const urgent = random.chance(0.4) && { operation: 'INTERVENTION', 'porting-date': wallAt(hub.now) };
      return open(
        provider,
        hub.reroute(provider, number, { 'routing-number': provider.routing(random.between(1, 2)), ...urgent }),
      );
    }
    const recipient = random.pick(actors.filter((one) => one !== provider));
    const weak = random.chance(0.4) && { attorney: 'false', 'porting-mode': 'END' };
    return open(recipient, hub.request(recipient, number, { donor: ida, ...weak }));
  }

  function following(random: Random, id: string, { state }: View) {
    const about = { donor: '00011', ...openers.get(id) };
    const type = random.pick(random.chance(0.9) ? (USUAL[state] ?? ['E18']) : ['E06', 'E12', 'E17', 'E18', 'E41']);
    const isInvalid = random.chance(0.05);
    const more = {
      ...(type === 'E06' && state === 'CLOSED' && { operation: 'INTERVENTION' }),
      ...(type === 'E41' && { status: random.pick(['1', '1', '0']) }),
      ...(isInvalid && { dirnum: '602000001' }),
    };
    const [sender, message] = hub.next(type as string, about, more);
    return action(random, sender, message, isInvalid);
  }

  async function moveTo(instant?: number) {
    // The hub takes nothing in a day's last minute.
    await hub.at(instant && wallAt(instant + (wallAt(instant).includes('T23:59') ? MINUTE : 0)));
    for (const message of await hub.bug.receive()) if (message.type !== 'X15') table.hear(message, hub.midnight(1));
  }

  let views: ReadonlyMap<string, View & { deadlines?: Record<string, string> }> = new Map();
  const live = () => [...views].filter(([, { state }]) => !ENDED.test(state));

  return {
    async act(random, cases) {
      views = cases;
      const lapsed = [...cases].filter(([, { history }]) => history.at(-1).event === 'NO_E06');
      const pool = random.weighted([
        [3, []],
        [5, live().filter(([, { state }]) => state in USUAL)],
        [0.3, lapsed],
        [0.7, [...cases]],
      ]);
      return pool.length === 0 ? opening(random) : following(random, ...random.pick(pool));
    },

    settle(random) {
      if (!random) return moveTo();
      // The instants at which the rules change their answer.
      const limits = live().flatMap(([, { deadlines }]) => Object.values(deadlines).map(Date.parse));
      const limit = limits.length > 0 ? random.pick(limits) + random.pick([0, 10 * HOUR, 10 * HOUR]) : now() + DAY;
      return moveTo(
        random.weighted([
          [1, now() + random.between(1, 40) * MINUTE],
          [2, now() + random.between(1, 30) * HOUR],
          [4, limit],
        ]),
      );
    },

    runOut: () => moveTo(now() + 14 * DAY),

    async view(caseId) {
      const { status, json } = await hub.admin.call('GET', `/pl/ports/${caseId}`);
      expect([200, 404]).toContain(status);
      return status === 404 ? undefined : json;
    },

    hasEnded: ({ state }) => ENDED.test(state),
    holds: ({ state, numbers }: View & { numbers }) => (ENDED.test(state) ? [] : [numbers[0].from]),

    async lookUps() {
      const { numbers } = await hub.bug.ok('POST', '/pl/numbers/lookups', { numbers: POOL });
      return Object.fromEntries(numbers.map(({ number, ida, cr }) => [number, { ida, cr }]));
    },

    replay: async () => Object.fromEntries(POOL.map((number) => [number, table.at(number, wallAt(hub.now))])),
  };
}
