import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { unwrap, type Client } from '../../client/client.ts';
import { CommandError } from '../api.ts';
import { demandSandbox, digitsOf, nowOn, onHub, secondsIn, type Output, type Session } from './command.ts';
import { facts, relative, table } from './print.ts';

const POLL_MS = 500;

async function show({ hub }: Session<object>): Promise<Output> {
  const { sandbox, now } = await unwrap(hub.GET('/health'));
  if (!sandbox) return { json: { now }, text: facts({ Now: `${now}, real time` }) };
  const json = await unwrap(hub.GET('/sandbox/clock'));
  const { nextDeadline: deadline, nextWork: work } = json;
  const dated = (at: string): string => `${at}, ${relative(at, json.now)}`;
  const text = facts({
    Now: json.now,
    'Next deadline': deadline
      ? `${dated(deadline.at)}: ${deadline.timer} of ${deadline.caseId} in ${deadline.service}`
      : 'none',
    'Next work': work && `${dated(work.at)}: ${work.kind} of ${work.service}`,
  });
  return { json, text };
}

/** On AWS a long move outlasts its request. */
async function moveTo(hub: Client, to?: string): Promise<void> {
  const moving = hub.POST('/sandbox/clock', { body: { to } });
  let { now } = await unwrap(moving);
  const id = (await moving).response.headers.get('location')?.split('/').at(-1) ?? '';
  while (now === undefined) {
    await sleep(POLL_MS);
    ({ now } = await unwrap(hub.GET('/sandbox/clock/moves/{id}', { params: { path: { id } } })));
  }
}

async function move(session: Session<object>, when?: string): Promise<Output> {
  const { hub } = session;
  const seconds = when === undefined ? undefined : secondsIn(when);
  if (when !== undefined && seconds === undefined && !/^\d{4}-/.test(when))
    throw new CommandError('Give a span such as 90m or 1d12h, or an instant such as 2026-03-04T02:00:00-06:00.');
  await demandSandbox(hub);
  await moveTo(
    hub,
    seconds === undefined ? when : new Date(Date.parse(await nowOn(hub)) + seconds * 1000).toISOString(),
  );
  return show(session);
}

async function next(session: Session<object>): Promise<Output> {
  const { hub } = session;
  await demandSandbox(hub);
  // Pending work may end the deadline that is next, or set an earlier one.
  await moveTo(hub);
  const { nextDeadline } = await unwrap(hub.GET('/sandbox/clock'));
  if (!nextDeadline)
    throw new CommandError('No case has a deadline, so the clock stays. portico clock move 1d moves it.');
  await moveTo(hub, nextDeadline.at);
  return show(session);
}

async function inbox({ hub }: Session<object>, number?: string): Promise<Output> {
  await demandSandbox(hub);
  await moveTo(hub);
  const to = number && digitsOf(number).replace(/^\+/, '');
  const json: { messages: { to: string; text: string; port?: number; at?: string }[] } = to
    ? await unwrap(hub.GET('/sandbox/sms', { params: { query: { to } } }))
    : await unwrap(hub.GET('/sandbox/sms/recent'));
  type Sms = (typeof json.messages)[number];
  const columns = { to: (sms: Sms) => sms.to + (sms.port ? `:${sms.port}` : ''), text: (sms: Sms) => sms.text };
  return { json, text: table(json.messages, to ? columns : { at: (sms) => sms.at, ...columns }, 'No messages.') };
}

export function addSandbox(program: Command): void {
  const clock = program.command('clock').description("Show the hub's time, or move a sandbox's.");
  onHub(clock.command('show', { isDefault: true }).description('Show the time, and what comes next.'), show);
  onHub(
    clock
      .command('move')
      .description('Move forward, running each timer and job at its own time.')
      .argument('[WHEN]', 'a span such as 90m or 1d12h, or an instant (default: only finish pending work)'),
    move,
  );
  onHub(clock.command('next').description("Move to the next of any case's deadlines."), next);
  onHub(
    program
      .command('sms')
      .description("Finish a sandbox's pending work, and read its text messages.")
      .argument('[NUMBER]', "this number's, oldest first (default: the last 100 to anyone, newest first)"),
    inbox,
  );
}
