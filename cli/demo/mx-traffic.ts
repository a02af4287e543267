import { zone } from '../../shared/porting/mx/service.ts';
import type { Behaviour } from '../../shared/porting/mx/simulators/behaviour.ts';
import { offset } from '../../shared/porting/number-ranges.ts';
import { CommandError, type Api } from '../api.ts';

/** Made up, each with one block of numbers. */
export const CARRIERS = {
  '101': { name: 'Ajolote Móvil', kind: 'mobile', first: '5550000000' },
  '202': { name: 'Quetzal Telecom', kind: 'intermodal', first: '5550010000' },
  '303': { name: 'Jaguar Celular', kind: 'mobile', first: '5550020000' },
  '404': { name: 'Colibrí Red', kind: 'mobile', first: '5550030000' },
  '505': { name: 'Cenote Digital', kind: 'intermodal', first: '5550040000' },
} as const;
type Code = keyof typeof CARRIERS;

const [AJOLOTE, QUETZAL, JAGUAR, COLIBRI, CENOTE] = ['101', '202', '303', '404', '505'] as const;
// Uneven, so that some carriers gain and others lose.
const RECIPIENTS = [QUETZAL, JAGUAR, QUETZAL, CENOTE, AJOLOTE, QUETZAL, JAGUAR, COLIBRI] as const;
const DONORS = [AJOLOTE, COLIBRI, AJOLOTE, JAGUAR, COLIBRI, QUETZAL, AJOLOTE] as const;
/** Business days of March 2026, and how many people port on each. */
const DAYS = [
  ['04', 9],
  ['05', 13],
  ['06', 18],
  ['09', 11],
  ['10', 15],
] as const;
const LAST_DAY = '11';

/** Plays the carriers through the sandbox's own routes. */
class Traffic {
  readonly #admin: Api;
  #taken = 2000;

  constructor(admin: Api) {
    this.#admin = admin;
  }

  /** Without a time, it only lets the simulated carriers finish their turns. */
  async at(day?: string, time?: string): Promise<void> {
    await this.#admin.call('POST', '/sandbox/clock', { to: day && zone.iso(zone.at(`2026-03-${day}`, time!)) });
  }

  async simulate(code: Code, behaviour?: Partial<Behaviour>): Promise<void> {
    await this.#admin.call(behaviour ? 'PUT' : 'DELETE', `/sandbox/mx/simulators/${code}`, behaviour);
  }

  async review(verdict: string): Promise<void> {
    await this.#admin.call('PUT', '/sandbox/mx/reviewer', { verdict });
  }

  /** A person's port, or a company's if it has several ranges' sizes. */
  port(donor: Code, recipient: Code, ...sizes: number[]): Promise<string> {
    const numbers = (sizes.length > 0 ? sizes : [1]).map((size) => {
      const from = offset(CARRIERS[donor].first, (this.#taken += 7));
      return { from, to: offset(CARRIERS[donor].first, (this.#taken += size - 1)) };
    });
    return this.order(recipient, 'ports', { kind: sizes.length > 0 ? 'company' : 'person', numbers });
  }

  async order(code: Code, what: string, body: object): Promise<string> {
    const path = `/sandbox/mx/participants/${code}/${what}`;
    const { portId, detail } = await this.#admin.call<{ portId: string; detail?: string }>('POST', path, body);
    if (detail) throw new CommandError(`The hub refused a message: ${detail}`);
    return portId;
  }
}

/** A week of ports after the story, which leaves work waiting for Ajolote, Quetzal and the reviewer. */
export async function playTraffic(admin: Api): Promise<void> {
  const traffic = new Traffic(admin);
  for (const code of Object.keys(CARRIERS) as Code[])
    await traffic.simulate(code, code === COLIBRI ? { donor: 'silent' } : {});
  await traffic.review('uphold');
  const companies: string[] = [];
  let turn = 0;
  for (const [day, people] of DAYS) {
    await traffic.at(day, '11:20');
    const pairs = Array.from(
      { length: people },
      () => [DONORS[++turn % DONORS.length]!, RECIPIENTS[turn % RECIPIENTS.length]!] as const,
    );
    await Promise.all(pairs.map(([donor, recipient]) => traffic.port(donor, recipient === donor ? CENOTE : recipient)));
    await traffic.at(day, '13:05');
    await traffic.simulate(JAGUAR, { donor: people % 3 === 0 ? 'reject' : 'reject-part' });
    companies.push(await traffic.port(AJOLOTE, QUETZAL, 4 + (people % 7)));
    await traffic.port(JAGUAR, CENOTE, 3, 5);
    await traffic.at();
    await traffic.simulate(JAGUAR, {});
  }
  await traffic.order(AJOLOTE, 'reversals', { portId: companies[1] });
  await leaveWork(traffic, companies.at(-1)!);
}

async function leaveWork(traffic: Traffic, ported: string): Promise<void> {
  await traffic.at(LAST_DAY, '11:05');
  await traffic.review('silent');
  await traffic.simulate(QUETZAL);
  await traffic.port(AJOLOTE, QUETZAL, 20);
  await traffic.port(CENOTE, QUETZAL);
  await traffic.simulate(JAGUAR, { donor: 'reject-part' });
  await traffic.port(JAGUAR, QUETZAL, 12, 30, 1);
  await traffic.at(LAST_DAY, '11:25');
  await traffic.simulate(JAGUAR, {});
  await traffic.simulate(AJOLOTE);
  await traffic.order(AJOLOTE, 'reversals', { portId: ported, origin: 'donor' });
  await traffic.port(AJOLOTE, JAGUAR, 25, 10);
  await traffic.port(QUETZAL, COLIBRI, 6);
  await traffic.at(LAST_DAY, '11:57');
  await traffic.port(AJOLOTE, QUETZAL, 50);
  await traffic.port(AJOLOTE, CENOTE);
  await traffic.at(LAST_DAY, '12:00');
}

/** Logins to view the console as. None has a password. */
export async function inviteStaff(admin: Api): Promise<void> {
  const staff = {
    ajolote: { name: 'Operaciones de Ajolote', role: 'carrier', parties: { mx: AJOLOTE } },
    quetzal: { name: 'Operaciones de Quetzal', role: 'carrier', parties: { mx: QUETZAL } },
    revision: { name: 'Mesa de revisión', role: 'reviewer' },
    regulador: { name: 'Supervisión', role: 'regulator' },
  };
  for (const [login, member] of Object.entries(staff)) await admin.call('PUT', `/staff/${login}`, member);
}
