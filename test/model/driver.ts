import { expect } from 'vitest';
import { Random } from './random.ts';

/** A case as the hub shows it. */
export interface View {
  readonly process: string;
  readonly state: string;
  readonly parties: Record<string, string>;
  readonly awaits?: string;
  readonly history: readonly { event: string; state: string }[];
}

/** Something that a party or the staff sends. It can be sent again, unchanged. */
export interface Action {
  readonly caseId: string;
  readonly label: string;
  /** It is wrong whatever the hub's state, so it must be refused. */
  readonly invalid?: boolean;
  send(): Promise<{ refused?: string }>;
  /** False for what is not a message, such as a reviewer's verdict. */
  readonly resendable?: boolean;
}

/** All that the driver knows of a country. */
export interface Country<V extends View = View> {
  /** The next thing to try, if there is one for these dice. */
  act(random: Random, cases: ReadonlyMap<string, V>): Promise<Action | undefined>;
  /** Finishes pending work. With dice, it also moves the clock by some amount. */
  settle(random?: Random): Promise<void>;
  /** Moves the clock beyond every timer. */
  runOut(): Promise<void>;
  view(caseId: string): Promise<V | undefined>;
  hasEnded(view: V): boolean;
  /** The numbers that no other case may have now. */
  holds(view: V): readonly string[];
  /** Who serves each number of the pool, by the hub's look-ups and by replaying its files. */
  lookUps(): Promise<Record<string, unknown>>;
  replay(): Promise<Record<string, unknown>>;
}

const CLOCK_SHARE = 0.09;
const RESEND_SHARE = 0.06;

/** Plays a country at random, and checks what must hold in any country. Gives what the run reached. */
export async function drive<V extends View>(country: Country<V>, seed: number, steps: number) {
  const random = new Random(seed);
  const cases = new Map<string, V>();
  const accepted: Action[] = [];
  const reached = new Set<string>();
  const trail: string[] = [];

  const open = () => [...cases].filter(([, view]) => !country.hasEnded(view)).map(([id]) => id);

  /** Reads cases again, and gives the ids of those that existed and have changed. */
  async function refresh(ids: string[]) {
    const unique = [...new Set(ids)];
    const views = await Promise.all(unique.map((id) => country.view(id)));
    return unique.filter((id, index) => {
      const [before, after] = [cases.get(id), views[index]];
      if (after) cases.set(id, after);
      return before && JSON.stringify(before) !== JSON.stringify(after);
    });
  }

  function checkCases() {
    const holders = new Map<string, string>();
    for (const [id, view] of cases) {
      const named = country.hasEnded(view) ? [undefined] : [...Object.values(view.parties), 'reviewer', 'hub'];
      if (!named.includes(view.awaits)) expect.fail(`${id} is ${view.state}, and awaits ${view.awaits}`);
      for (const number of country.holds(view)) {
        if (holders.has(number)) expect.fail(`${number} is in ${holders.get(number)} and in ${id}`);
        holders.set(number, id);
      }
    }
  }

  const checkServers = async () => expect(await country.lookUps(), 'look-ups').toEqual(await country.replay());

  async function send(action: Action, again: boolean) {
    trail.push(`${again ? 'again: ' : ''}${action.label}`);
    const { refused } = await action.send();
    trail.push(`  -> ${refused ?? 'accepted'}`);
    await country.settle();
    const isNew = !cases.has(action.caseId);
    const changed = await refresh([action.caseId, ...open()]);
    if (action.invalid) expect(refused, 'the refusal of an invalid message').toBeDefined();
    if (again) expect(refused, 'the refusal of a resend').toBeUndefined();
    if (refused || again) expect(changed, 'the cases that it changed').toEqual([]);
    if (refused && isNew) expect(open(), 'the open cases').not.toContain(action.caseId);
    if (!refused && !again && action.resendable) accepted.push(action);
    reached.add(again ? 'resend' : refused ? `refused ${refused}` : 'accepted');
  }

  async function step() {
    const dice = random.fraction();
    if (dice < CLOCK_SHARE) {
      await country.settle(random);
      await refresh(open());
      await checkServers();
    } else if (dice < CLOCK_SHARE + RESEND_SHARE && accepted.length > 0) {
      await send(random.pick(random.chance(0.7) ? accepted.slice(-10) : accepted), true);
    } else {
      const action = await country.act(random, cases);
      if (action) await send(action, false);
    }
    checkCases();
  }

  try {
    for (let count = 0; count < steps; count++) await step();
    // Steps read only the cases in play, so this finds one that changed behind their back.
    expect(await refresh([...cases.keys()]), 'the cases that changed unseen').toEqual([]);
    await country.runOut();
    await refresh([...cases.keys()]);
    checkCases();
    await checkServers();
    const stuck = open().filter((id) => cases.get(id).awaits === 'hub');
    expect(stuck, 'the cases that still await the hub').toEqual([]);
  } catch (error) {
    error.message += `\nSeed ${seed}, after:\n${trail.slice(-20).join('\n')}`;
    throw error;
  }

  for (const { process, history } of cases.values())
    for (const { event, state } of history) reached.add(`${process} ${event} ${state}`);
  return { reached, open: open().map((id) => cases.get(id)) };
}
