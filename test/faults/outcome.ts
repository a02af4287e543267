import { scan, take } from '../../shared/platform/store/scan.ts';
import { unpack } from '../../shared/platform/store/packed.ts';
import { Random } from '../model/random.ts';
import { Rig } from './rig.ts';
import type { Plan } from './saboteur.ts';

/** A country, as the fault tests play it. `H` is its driver. */
export interface Stage<H = unknown> {
  readonly service: string;
  readonly clock: string;
  /** Enrols the participants and imports the plan. */
  open(hub: { url: string; adminToken: string }): Promise<H>;
  /** Reads every mailbox. */
  readMail(hub: H): Promise<unknown>;
  /** Each gives what its users saw, beyond their mail. Each must leave something in the register, and a file. */
  readonly scenarios: Record<string, (hub: H, rig: Rig) => Promise<unknown>>;
  /** For a country that publishes no files: what the hub sent to its parties' own servers, by name. */
  pushed?(hub: H): [string, unknown][];
  close?(hub: H): void;
}

const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g;
// A message's id begins with the real time at which its case was opened.
const REAL_TIME = /\b\d{15}-(?=\w+-\d{9}\b)/g;

const steadied = (value: unknown) => JSON.parse(JSON.stringify(value).replace(REAL_TIME, '').replace(UUID, 'UUID'));
const inOrder = (entries) => Object.fromEntries(steadied(entries).sort(([a], [b]) => (a < b ? -1 : 1)));

async function rowsIn({ partitions, platform }: Rig, area: RegExp, view = async (data) => data) {
  const entries = [];
  for (const pk of partitions) {
    if (!area.test(pk)) continue;
    for (const { key, data } of await take(scan(platform.store, { pk })))
      entries.push([`${pk} ${key.sk}`, await view(data)]);
  }
  return entries;
}

/** What each case's journal says was done. A resend and a second delivery are journalled too, and did nothing. */
async function deedsIn(rig: Rig, service: string) {
  const entries = await rowsIn(rig, new RegExp(`^${service}\\.journal#case#`), (data) =>
    unpack(rig.platform.files, data),
  );
  return entries
    .filter(([, { outcome, event }]) => outcome !== 'repeat' && event !== 'delivered')
    .map(([name, { at, actor, event, outcome, sent }]) => [name.split(' ')[0], at, actor, event, outcome, sent])
    .sort(([a], [b]) => a.localeCompare(b));
}

async function filesIn({ platform: { files } }: Rig, service: string) {
  const paths = [...(await files.list(`${service}/files/`)), ...(await files.list(`${service}/sync/`))];
  return Promise.all(paths.map(async (path) => [path, String(await files.read(path))]));
}

/** Runs a scenario under a plan of faults. `outcome` is all that must not depend on them. */
export async function play(stage: Stage, scenario, plan: Plan, seed: number) {
  const { service, clock } = stage;
  const rig = await Rig.open(clock, plan, new Random(seed), service);
  let hub;
  try {
    hub = await stage.open(rig.hub);
    const seen = await scenario(hub, rig);
    await stage.readMail(hub);
    const outcome = {
      seen: steadied(seen),
      register: inOrder(await rowsIn(rig, new RegExp(`^${service}\\.(register|association)`))),
      files: inOrder(stage.pushed?.(hub) ?? (await filesIn(rig, service))),
      messages: inOrder([...rig.mail]),
      texts: inOrder(await rowsIn(rig, /^platform\.sms-inbox/, ({ text }) => text)),
      deeds: steadied(await deedsIn(rig, service)),
    };
    return { outcome, struck: rig.saboteur.struck };
  } finally {
    if (hub) stage.close?.(hub);
    await rig.close();
  }
}
