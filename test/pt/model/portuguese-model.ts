import { expect } from 'vitest';
import type { Action, Country, View } from '../../model/driver.ts';
import type { Random } from '../../model/random.ts';
import type { Home } from '../../support/home.ts';
import { stampAt, windows, type Message, type Provider } from '../../support/portugal.ts';
import { start } from '../suites/start.ts';
import { RoutingTable } from './routing-table.ts';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

const POOL = Array.from({ length: 16 }, (_, at) => String(910009992 + at));
const NO_FLOW = '00000000000000';

// By name, and not from the flow tables under test.
const ENDED = /^(CLOSED|CANCELLED|REJECTED|INCOMPLETE|LAPSED|RETURNED|SUPERSEDED)$/;
const HOLDING = /^(COLLECTING|AWAITING_HOLDER|ANSWERED|CONFIRMED|LOCKED|IN_WINDOW|UPDATING)$/;
const USUAL = {
  AWAITING_HOLDER: ['005', '005', '005', '005', '018'],
  CONFIRMED: ['012', '011', '013', '008'],
  IN_WINDOW: ['done', 'done', '011'],
  UPDATING: ['011', 'done'],
  CANCELLING: ['013'],
  QUARANTINE: ['012', '011', '011'],
  RETURNING: ['011'],
};

/** Portugal, as the driver plays it. Sado only listens. */
export async function portugueseModel(home: Home): Promise<Country> {
  const hub = await start(home);
  await hub.admin.ok('PUT', '/pt/settings', { T3: 1, T4M: 1, T9: 1, T11: 1, T13: 1 });
  const actors = [hub.tejo, hub.douro, hub.minho];
  const byCode = (code: string) => actors.find((one) => one.code === code);
  const table = new RoutingTable();
  /** By NumeroOrdemER: its first message, and what was heard of it since. */
  const flows = new Map<string, Message>();
  const unsentParts: [Provider, Message][] = [];
  const now = () => Date.parse(hub.now);
  const nrnOf = (number: string) => table.nrnOf(number, stampAt(hub.now));

  function action(sender: Provider, message: Message, invalid = false): Action {
    let caseId = message.NumeroOrdemER ?? NO_FLOW;
    return {
      get caseId() {
        return caseId;
      },
      label: `${sender.code} ${Object.values(message).join(' ')}`,
      invalid,
      resendable: true,
      async send() {
        const answer = await sender.send(message);
        if (caseId === NO_FLOW && !answer.CodigoErro)
          flows.set((caseId = answer.NumeroOrdemER), { ...message, ...answer });
        return { refused: answer.CodigoErro };
      },
    };
  }

  function opening(random: Random) {
    const some = () => {
      const first = random.between(0, POOL.length - 1);
      return `${POOL[first]}-${POOL[Math.min(POOL.length - 1, first + random.pick([0, 0, 1, 2]))]}`;
    };
    const numbers = some();
    const nrn = nrnOf(numbers.slice(0, 9));
    const holder = byCode(nrn?.slice(1, 4) ?? '071');
    const recipient = random.pick(actors.filter((one) => one !== holder));
    const when = () => hub.day(random.between(2, 4)) + random.pick(['103000', '153000', '193000']);
    const proposed = windows(when(), when(), when());
    const kind = random.weighted([
      [4, 'port'],
      [1.5, 'coherent'],
      [nrn ? 3 : 0.1, 'return'],
      [nrn ? 2 : 0.1, 'change'],
    ]);
    if (kind === 'port') return action(recipient, hub.request(recipient, numbers, proposed));
    if (kind === 'return')
      return action(holder, hub.giveBack(holder, numbers, { DataTerminacao: hub.day(-random.between(85, 92)) }));
    if (kind === 'change') {
      const NRNnovo = holder.nrn(nrn?.endsWith('1') ? 2 : 1);
      return action(
        holder,
        hub.change(holder, numbers, {
          NRNnovo,
          AlteracaoUrgente: random.pick(['0', '0', '1']),
          DataHoraAlteracaoNRN: when(),
        }),
      );
    }
    const [first, second] = hub.coherent(recipient, numbers, some()).map((part) => ({ ...part, ...proposed }));
    unsentParts.push([recipient, second]);
    return action(recipient, first);
  }

  function following(random: Random, id: string, { process, state, parties }: View) {
    const chosen = random.pick(
      random.chance(0.9) ? (USUAL[state] ?? ['012']) : ['005', '008', '009', '011', '012', '013'],
    );
    const type = chosen === 'done' ? (process === 'port' ? '008' : '009') : (chosen as string);
    const nrn = nrnOf(flows.get(id).NumTelefoneInicial);
    // A part that is still being collected names no holder.
    const holder = parties.holder ?? nrn?.slice(1, 4) ?? '071';
    const role = type === '005' || type === '018' ? holder : (parties.recipient ?? holder);
    const sender = type === '011' || type === '013' || random.chance(0.05) ? random.pick(actors) : byCode(role);
    const isInvalid = random.chance(0.05);
    const slip = isInvalid ? { NumeroOrdemPrestador: '99999999999999' } : {};
    return action(sender, hub.reply(sender, type, { ...flows.get(id), NRNactual: nrn }, slip), isInvalid);
  }

  async function moveTo(instant?: number) {
    await hub.at(instant === undefined ? undefined : stampAt(instant));
    for (const message of await hub.sado.receive()) {
      table.hear(message);
      // A return's 010 opens a new process.
      if (message.CodigoMensagem === '010') flows.get(message.NumeroOrdemER).IDprocesso = message.IDprocesso;
    }
  }

  let views: ReadonlyMap<string, View & { deadlines?: Record<string, string> }> = new Map();
  const live = () => [...views].filter(([, { state }]) => !ENDED.test(state));

  return {
    async act(random, cases) {
      views = cases;
      if (unsentParts.length > 0 && random.chance(0.7)) return action(...unsentParts.pop());
      const urgent = live().filter(([, { state }]) => /AWAITING|WINDOW|ING$/.test(state));
      const pool = random.weighted([
        [3, []],
        [4, urgent],
        [1.5, live()],
        [0.5, [...cases]],
      ]);
      return pool.length === 0 ? opening(random) : following(random, ...random.pick(pool));
    },

    settle(random) {
      if (!random) return moveTo();
      // The instants at which the rules change their answer.
      const limits = live()
        .flatMap(([, { deadlines }]) => Object.values(deadlines).map(Date.parse))
        .filter((at) => at > now());
      const limit = limits.length > 0 ? random.pick(limits) + random.pick([0, 1000]) : now() + DAY;
      return moveTo(
        random.weighted([
          [1, now() + random.between(1, 40) * MINUTE],
          [1, now() + random.between(1, 30) * HOUR],
          [5, limit],
        ]),
      );
    },

    runOut: () => moveTo(now() + 14 * DAY),

    async view(caseId) {
      const { status, json } = await hub.admin.call('GET', `/pt/ports/${caseId}`);
      expect([200, 404]).toContain(status);
      return status === 404 ? undefined : json;
    },

    hasEnded: ({ state }) => ENDED.test(state),

    holds: ({ state, numbers: [{ from, to }] }: View & { numbers }) =>
      HOLDING.test(state) ? POOL.filter((number) => from <= number && number <= to) : [],

    async lookUps() {
      const { numbers } = await hub.sado.ok('POST', '/pt/numbers/lookups', { numbers: POOL });
      return Object.fromEntries(numbers.map(({ number, cr }) => [number, cr]));
    },

    replay: async () => Object.fromEntries(POOL.map((number) => [number, nrnOf(number) ?? '071'])),
  };
}
