import { expect, it, onTestFinished, vi } from 'vitest';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { member, PASSWORD } from './member.ts';
import { liveHub, staff, statusOf } from './suite.ts';

staff(embeddedHome);

const [HOUR, DAY] = [3_600_000, 86_400_000];

function passRealTime(ms: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

/** The routes that let a client past the door. With empty input they change nothing. */
async function openTo(client: Client) {
  const { paths } = await client.get('/openapi.json');
  const open = [];
  for (const [path, operations] of Object.entries(paths)) {
    for (const [name, { security }] of Object.entries(operations)) {
      const method = name.toUpperCase();
      if (security.length === 0 || path.startsWith('/session')) continue;
      const { status } = await client.call(method, path.replace(/\{\w+\}/g, '-'), method === 'GET' ? undefined : '[');
      if (status !== 403) open.push(`${method} ${path}`);
    }
  }
  return open;
}

it('lets each role through no route but its own', async () => {
  const { admin, quetzal } = await Mexico.start(embeddedHome);
  const changes = (routes: string[]) => routes.filter((route) => !/^GET |lookups$/.test(route));
  const reviewer = await openTo(await member(admin, 'desk', 'reviewer'));
  expect(changes(reviewer)).toEqual(['POST /mx/reviews/{PortID}']);
  expect(reviewer.filter((route) => !route.includes(' /mx/'))).toEqual([]);

  const regulator = await openTo(await member(admin, 'audit', 'regulator'));
  expect(changes(regulator)).toEqual([]);
  expect(regulator).toEqual(expect.arrayContaining(['GET /mx/report', 'GET /mx/ports', 'GET /mx/journal/staff']));
  expect(regulator.filter((route) => /attachments|sandbox|mailbox|subscribers|GET \/staff/.test(route))).toEqual([]);

  expect(await openTo(await member(admin, 'ports', 'carrier', { mx: '202' }))).toEqual(await openTo(quetzal));
  expect(await openTo(await member(admin, 'root', 'administrator'))).toEqual(await openTo(admin));
});

it("shows a case's documents to a reviewer and not to a regulator, and another's case to no carrier's staff", async () => {
  const hub = await Mexico.start(embeddedHome);
  const path = `/mx/ports/${await hub.companyRequested(['5510000100'])}`;
  expect((await (await member(hub.admin, 'desk', 'reviewer')).get(path)).attachments).toHaveLength(3);
  expect((await (await member(hub.admin, 'audit', 'regulator')).get(path)).attachments).toBeUndefined();
  expect((await (await member(hub.admin, 'ports', 'carrier', { mx: '303' })).call('GET', path)).status).toBe(404);
});

it('applies a new role at once, and ends sessions when a member is disabled or invited again', async () => {
  const { url, admin, signIn } = await liveHub(embeddedHome);
  const desk = await member(admin, 'desk', 'administrator');
  expect((await desk.call('PUT', '/staff/desk', { name: 'Desk', role: 'reviewer' })).status).toBe(409);
  await admin.ok('PUT', '/staff/desk', { name: 'Desk', role: 'reviewer' });
  expect((await desk.call('GET', '/staff')).status).toBe(403);

  await admin.ok('PUT', '/staff/desk', { name: 'Desk', role: 'reviewer', disabled: true });
  expect([await statusOf(desk), (await signIn('desk')).status]).toEqual([401, 401]);
  await admin.ok('PUT', '/staff/desk', { name: 'Desk', role: 'reviewer' });
  const again = new Client(url, (await signIn('desk')).json.token);
  expect([await statusOf(desk), await statusOf(again)]).toEqual([401, 200]);

  await admin.ok('POST', '/staff/desk/invitation');
  expect([await statusOf(again), (await signIn('desk')).status]).toEqual([401, 401]);
});

it('changes a password only for the current one, and ends the other sessions', async () => {
  const { url, admin, signIn } = await liveHub(embeddedHome);
  const [here, there] = [await member(admin, 'desk', 'reviewer'), new Client(url, (await signIn('desk')).json.token)];
  const password = 'contraseña de prueba';
  expect((await here.call('PUT', '/session/password', { current: 'a guess', password })).json.field).toBe('current');
  await here.ok('PUT', '/session/password', { current: PASSWORD, password });
  expect([await statusOf(here), await statusOf(there)]).toEqual([200, 401]);
  expect([(await signIn('desk')).status, (await signIn('desk', password.normalize('NFD'))).status]).toEqual([401, 200]);
});

it('lets a session lapse after twelve hours, an invitation after seven days, and a lock after fifteen minutes', async () => {
  const { anyone, admin, signIn } = await liveHub(embeddedHome);
  const desk = await member(admin, 'desk', 'reviewer');
  const { invitation } = await admin.ok('PUT', '/staff/late', { name: 'Late', role: 'reviewer' });
  for (let guess = 0; guess < 5; guess++) await signIn('desk', 'a guess');
  expect((await signIn('desk')).status).toBe(429);
  passRealTime(HOUR / 4);
  expect([(await signIn('desk')).status, await statusOf(desk)]).toEqual([200, 200]);
  passRealTime(12 * HOUR);
  expect(await statusOf(desk)).toBe(401);
  passRealTime(7 * DAY);
  expect((await anyone.call('POST', '/session/invitation', { invitation, password: PASSWORD })).status).toBe(401);
});

it("does not let one address behind a proxy lock out another's login", async () => {
  const { url, admin } = await liveHub(embeddedHome);
  await member(admin, 'desk', 'reviewer');
  // The addresses are only the text of a header.
  const from = async (address: string, password: string) => {
    const body = JSON.stringify({ login: 'desk', password });
    return (await fetch(`${url}/session`, { method: 'POST', headers: { 'x-forwarded-for': address }, body })).status;
  };
  for (let guess = 0; guess < 5; guess++) await from(`198.51.100.${guess}, 192.0.2.1`, 'a guess');
  expect([await from('192.0.2.1', PASSWORD), await from('192.0.2.2', PASSWORD)]).toEqual([429, 200]);

  const statuses = [];
  for (let guess = 10; guess < 18; guess++) statuses.push(await from(`192.0.2.${guess}`, 'a guess'));
  expect(statuses).toEqual([401, 401, 401, 401, 401, 429, 429, 429]);
  const { invitation } = await admin.ok('POST', '/staff/desk/invitation');
  await new Client(url).ok('POST', '/session/invitation', { invitation, password: PASSWORD });
  expect(await from('192.0.2.1', PASSWORD)).toBe(200);
});

it('ends an invitation when its member is disabled', async () => {
  const { anyone, admin } = await liveHub(embeddedHome);
  const save = (disabled: boolean) => admin.ok('PUT', '/staff/desk', { name: 'Desk', role: 'reviewer', disabled });
  const { invitation } = await save(false);
  expect([(await save(true)).state, (await save(false)).state]).toEqual(['disabled', 'invited']);
  expect((await anyone.call('POST', '/session/invitation', { invitation, password: PASSWORD })).status).toBe(401);
});

it.each([
  [{ role: 'carrier' }, 'parties'],
  [{ role: 'carrier', parties: { mx: '999' } }, 'parties.mx'],
  [{ role: 'carrier', parties: { staff: 'root' } }, 'parties.staff'],
  [{ role: 'reviewer', parties: { mx: '061' } }, 'parties'],
  [{ role: 'owner' }, 'role'],
  [{ role: 'reviewer', name: 'two\nlines' }, 'name'],
])('refuses the member %j', async (fields, field) => {
  const { admin } = await Mexico.start(embeddedHome);
  expect((await admin.call('PUT', '/staff/desk', { name: 'Desk', ...fields })).json).toMatchObject({
    status: 400,
    field,
  });
});

it('gives a session without a password only in a sandbox, and only to the administrator', async () => {
  const [{ admin: live }, { admin, quetzal }] = [await liveHub(embeddedHome), await Mexico.start(embeddedHome)];
  for (const one of [live, admin]) await one.ok('PUT', '/staff/desk', { name: 'Desk', role: 'reviewer' });
  const ask = (client: Client) => client.call('POST', '/sandbox/sessions', { login: 'desk' });
  expect([(await ask(live)).status, (await ask(quetzal)).status]).toEqual([404, 403]);
  expect((await new Client(admin.url, (await ask(admin)).json.token).get('/session')).login).toBe('desk');
  expect(await quetzal.get('/session')).toEqual({ role: 'carrier', parties: { mx: '202' } });
});
