import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { open } from 'lmdb';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openDataDirectory } from '../../server/data-directory.ts';
import { serve } from '../../server/serve.ts';
import { createLog } from '../../shared/platform/log.ts';
import { scan, shardOf, sortable, take } from '../../shared/platform/store/scan.ts';
import { keyText, put, remove } from '../../shared/platform/store/store.ts';
import { dueKey } from '../../shared/platform/tasks/due-rows.ts';
import { dossierKey, loadDossier } from '../../shared/porting/case.ts';
import { logKey } from '../../shared/porting/case-log.ts';
import { lockPartition } from '../../shared/porting/locks.ts';
import { cutKey, CUTS, nextCutKey } from '../../shared/porting/mx/daily/catalogue.ts';
import { scheduleKey } from '../../shared/porting/mx/keys.ts';
import { PLAN_AREA } from '../../shared/porting/mx/reference/plan.ts';
import { registerOf } from '../../shared/porting/mx/serving.ts';
import { importedEntry } from '../../shared/porting/mx/takeover/moves.ts';
import { positionSchema, verifyFrom } from '../../shared/porting/mx/verify/verification.ts';
import { portico, temporaryDirectory } from '../support/command.ts';
import { removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { list, Mexico, mx, TUESDAY } from '../support/mexico.ts';

const ADOPTED = '202202602251200000001';
const WEDNESDAY = Date.parse(mx('2026-03-04 02:00'));
const THURSDAY = Date.parse(mx('2026-03-05 02:00'));
const ids: Record<string, string> = {};
let sound: string;

/** Every way into the register, and open cases with each kind of lock. */
async function populate(hub: Mexico) {
  const { admin, ajolote, quetzal, jaguar } = hub;
  const rows = ['5510050000', '5510050001', '5510050002'].map((number) => `${number},202,202,,,,,,`);
  await admin.ok('POST', '/mx/take-over/numbers', { rows });
  const adopted = {
    ...{ portId: ADOPTED, folioId: '202260225120000001', state: 'PORTED', execution: '2026-02-27' },
    ...{ portType: '6', subscriberType: '0', recovery: 'N', numbers: [{ from: '5510050000', to: '5510050000' }] },
    parties: { RIDA: '202', RCR: '202', DIDA: '061', DCR: '061' },
  };
  await admin.ok('POST', '/mx/take-over/ports', { rows: [adopted] });
  ids.ported = await hub.scheduled('5510000001', '20260304');
  ids.reversed = await hub.companyScheduled(['5510000100-5510000139'], '20260304');
  await hub.scheduled('5510050001', '20260304', { from: quetzal, to: jaguar });
  await hub.at('2026-03-04 12:00');
  await hub.accepted(ajolote, '4001', { PortID: ids.reversed, OriginOfReq: '1001', ...list('5510000100') });
  await hub.accepted(quetzal, '4003', { PortID: ids.reversed, RIDAResponse: 'Y' });
  await hub.accepted(quetzal, '5001', { PortID: hub.newPortId(quetzal), IDA: '202', ...list('5510000101') });
  await hub.at('2026-03-05 12:00');
  ids.small = await hub.ready('5510000002');
  ids.large = await hub.companyRequested(['5510019980-5510020019']);
  ids.scheduled = await hub.scheduled('5510000003', '20260306');
  await hub.accepted(quetzal, '3001', { PortID: (ids.cancelled = await hub.requested('5510000004')) });
  await hub.requested('5510000004');
  await jaguar.send('1006', { PortID: hub.newPortId(jaguar), PortExecDate: '20260306020000' });
}

beforeAll(async () => {
  sound = await scratchDirectory();
  const running = await serve({ data: sound, port: 0, clock: Date.parse(TUESDAY), logLevel: 'error' });
  await populate(await new Mexico(running, TUESDAY).populate()).finally(() => running.close());
});
afterAll(() => removeDirectory(sound));

async function openCopy() {
  const data = await temporaryDirectory();
  await cp(sound, data, { recursive: true });
  return { data, platform: await openDataDirectory(data, createLog('error')) };
}

/** One batch a call, so that each is resumed from its position. */
async function verified(platform) {
  const found = [];
  for (let progress = { position: {}, done: false }; ;) {
    progress = await verifyFrom(platform, positionSchema.parse(progress.position), 0);
    found.push(...progress.faults.map(({ kind, subject, cause }) => `${kind} ${subject}: ${cause}`));
    if (progress.done) return { found, checked: progress.position.checked };
  }
}

/** Makes the writes that some work would have made, so that a test needs no row's layout. */
const writesOf = async (store, work) => {
  const writes = [];
  const reads = Object.fromEntries(['get', 'getMany', 'query'].map((name) => [name, store[name].bind(store)]));
  await work({ ...reads, write: async (more) => void writes.push(...more) });
  return writes;
};

/** Removes the row that holds a number's entry. */
async function loseEntry({ store }, number: string) {
  const entry = (await registerOf(store).history(number)).at(-1);
  const writes = await writesOf(store, (recorder) =>
    registerOf(recorder).record([{ number, ...entry, serving: { ...entry.serving, mpp: true } }]),
  );
  await store.write([remove(writes.at(-1).key)]);
}

async function changeEntry({ store }, number: string, change: object, since?: number) {
  const entry = (await registerOf(store).history(number)).at(-1);
  await registerOf(store).record([{ number, since: since ?? entry.since, serving: { ...entry.serving, ...change } }]);
}

async function changeRow({ store }, key, change) {
  await store.write([put(key, change((await store.get(key)).data))]);
}

const changeCase = (platform, id: string, change: object) =>
  changeRow(platform, dossierKey('mx', id), (row) => {
    const { value } = row.content;
    return { ...row, content: { value: { ...value, case: { ...value.case, ...change } } } };
  });

const lose = ({ store }, key) => store.write([remove(key)]);
const keysOf = async ({ store }, pk: string) => (await take(scan(store, { pk }))).map(({ key }) => key);
const loseAll = async (platform, pk: string) =>
  platform.store.write((await keysOf(platform, pk)).map((key) => remove(key)));
const NO_PLAN = 'plan mx.plan: Cases or register entries need a numbering plan, and there is none.';
const lock = (block: string, sk: string) => ({ pk: lockPartition('mx', block), sk });
const IMPORTED_SHEET = { pk: 'mx.register#551005', sk: 'sheet#0' };
const journalKey = (id: string, entry: number) => ({ pk: `mx.journal#case#${id}`, sk: sortable(entry, 9) });

const DAMAGE: [string, (platform) => Promise<unknown>, () => string][] = [
  [
    'a move lost from the register',
    (platform) => loseEntry(platform, '5510000001'),
    () => `register ${ids.ported}: The register lacks its move, on 2026-03-04, of 5510000001.`,
  ],
  [
    'a reversal lost from the register',
    (platform) => loseEntry(platform, '5510000100'),
    () => 'its move, on 2026-03-05, of 5510000100',
  ],
  [
    'a move to the wrong carrier',
    (platform) => changeEntry(platform, '5510000001', { cr: '303' }),
    () => `register ${ids.ported}: The register differs from its move, on 2026-03-04, of 5510000001.`,
  ],
  [
    'a move made twice',
    (platform) => changeEntry(platform, '5510000001', {}, THURSDAY),
    () => `register 5510000001: Its entry of ${mx('2026-03-05 02:00')} names ${ids.ported}, which made no such move.`,
  ],
  [
    'a move of no case, behind a later one',
    (platform) => changeEntry(platform, '5510000001', { portId: 'X1' }, Date.parse(TUESDAY)),
    () => `register 5510000001: Its entry of ${TUESDAY} names X1, which is no case.`,
  ],
  [
    'a move before its cut',
    async ({ store }) => {
      const serving = { ...(await registerOf(store).at('5510000001', WEDNESDAY)), portId: ids.scheduled };
      await registerOf(store).record([{ number: '5510000003', since: Date.parse(mx('2026-03-06 02:00')), serving }]);
    },
    () => `names ${ids.scheduled}, which made no such move.`,
  ],
  [
    'an imported entry at another time',
    (platform) => changeEntry(platform, '5510050002', {}, THURSDAY),
    () => `register 5510050002: Its entry of ${mx('2026-03-05 02:00')} was imported for 2000-01-01`,
  ],
  [
    'imported numbers lost',
    (platform) => lose(platform, IMPORTED_SHEET),
    () => 'register take-over: The journal counts 3 imported entries, and the register has',
  ],
  [
    'the move of a port that was taken over, lost',
    (platform) => loseEntry(platform, '5510050000'),
    () => `register ${ADOPTED}: It was taken over as ported, and the register lacks its move of 5510050000.`,
  ],
  [
    "a number's lock lost",
    (platform) => lose(platform, lock('551000', '0002')),
    () => `lock ${ids.small}: It has no lock on 5510000002.`,
  ],
  [
    "a block's lock lost",
    (platform) => lose(platform, lock('551002', 'block')),
    () => `lock ${ids.large}: It has no lock on 5510020000 and 19 more.`,
  ],
  [
    'a lock of no case',
    ({ store }) => store.write([put(lock('552009', '9999'), [{ caseId: 'X1', turn: 1 }])]),
    () => 'lock 5520099999: It is locked for X1, which is no case.',
  ],
  [
    'two holders of a number',
    async (platform) => {
      await changeCase(platform, ids.small, { claim: { numbers: [{ from: '5510019999', to: '5510019999' }] } });
      await platform.store.write([put(lock('551001', '9999'), [{ caseId: ids.small, turn: 2 }])]);
    },
    () => `lock ${ids.large}: It holds 5510019999, and so does ${ids.small}.`,
  ],
  [
    'a case lost',
    (platform) => lose(platform, dossierKey('mx', ids.cancelled)),
    () => `case ${ids.cancelled}: The journal or the log knows of it, and its own row is missing.`,
  ],
  [
    'a case in another state',
    (platform) => changeCase(platform, ids.cancelled, { state: 'TERMINATED' }),
    () => `case ${ids.cancelled}: It is TERMINATED, and its journal says CANCELLED.`,
  ],
  [
    'a case behind its journal',
    (platform) => changeRow(platform, dossierKey('mx', ids.small), (row) => ({ ...row, entries: 1 })),
    () => `case ${ids.small}: It has taken 1 entries of its journal, which has 2.`,
  ],
  [
    'a case that is no case',
    (platform) => changeRow(platform, dossierKey('mx', ids.small), (row) => ({ ...row, content: 7 })),
    () => `case ${ids.small}: What is stored for it cannot be read.`,
  ],
  [
    "a case's file lost",
    (platform) =>
      changeRow(platform, dossierKey('mx', ids.small), (row) => ({ ...row, content: { file: 'mx/blobs/0' } })),
    () => `file ${ids.small}: A row names the file mx/blobs/0`,
  ],
  [
    "a journal's entry lost",
    (platform) => lose(platform, journalKey(ids.ported, 2)),
    () => `journal ${ids.ported}: Entry 2 is missing.`,
  ],
  [
    "a journal's entry changed",
    (platform) =>
      changeRow(platform, journalKey(ids.ported, 2), ({ value }) => ({ value: { ...value, event: 'T12' } })),
    () => `case ${ids.ported}: Its history is not the one that its journal tells.`,
  ],
  [
    "the log's first entry of a case lost",
    (platform) => lose(platform, logKey('mx', { at: Date.parse(TUESDAY), caseId: ids.ported, entry: 1 })),
    () => `journal ${ids.ported}: Entry 1 is missing from the log.`,
  ],
  [
    'a timer lost',
    async (platform) => {
      const at = (await loadDossier(platform, 'mx', ids.small)).case.deadlines.T3;
      await lose(platform, dueKey({ service: 'mx', lane: 'hub', at, kind: 'timer', id: `${ids.small}#T3` }));
    },
    () => `timer ${ids.small}: T3 has no due row.`,
  ],
  [
    'a case lost from what awaits its recipient',
    async (platform) => {
      const at = (await loadDossier(platform, 'mx', ids.small)).case.deadlines.T3;
      await lose(platform, { pk: `mx.list#turn#202#${shardOf(ids.small)}`, sk: `00${at}#${ids.small}` });
    },
    () => `list ${ids.small}: It is missing from mx.list#turn#202#${shardOf(ids.small)}.`,
  ],
  [
    "a case lost from its night's list",
    (platform) => lose(platform, scheduleKey('2026-03-06', ids.scheduled)),
    () => `case ${ids.scheduled}: It is scheduled, and is not on the list for 2026-03-06.`,
  ],
  ['the plan lost', (platform) => loseAll(platform, PLAN_AREA), () => NO_PLAN],
  [
    "every cut's row lost",
    (platform) => Promise.all([loseAll(platform, CUTS), lose(platform, nextCutKey)]),
    () => `case ${ids.ported}: It was cut for 2026-03-04, and no cut's row covers that day.`,
  ],
  [
    "a cut's row lost, behind a later one",
    (platform) => lose(platform, cutKey('2026-03-03')),
    () => `case ${ids.ported}: It was cut for 2026-03-04, and no cut's row covers that day.`,
  ],
  [
    'a daily file lost',
    ({ files }) => files.delete('mx/files/2026.03.03/NumbersPorted-20260303.xml'),
    () => 'file mx/files/2026.03.03/NumbersPorted-20260303.xml: It is missing or empty.',
  ],
];

describe('verify', () => {
  it('finds no fault in ports, reversals, deletions and a take-over, and checks them all', async () => {
    const { platform } = await openCopy();
    onTestFinished(() => platform.store.close());
    const { found, checked } = await verified(platform);
    expect(found).toEqual([]);
    expect(checked).toMatchObject({ cases: 17, numbers: 44, imported: 4, journalled: 3 });
    const rows = await take(scan(platform.store, { pk: lockPartition('mx', '551000') }));
    expect(checked.locks).toBeGreaterThan(rows.length);
  });

  it.each(DAMAGE)('names %s', async (_name, damage, expected) => {
    const { platform } = await openCopy();
    onTestFinished(() => platform.store.close());
    await damage(platform);
    expect((await verified(platform)).found.join('\n')).toContain(expected());
  });

  it('asks for no row of a cut that is under way', async () => {
    const { platform } = await openCopy();
    onTestFinished(() => platform.store.close());
    const { key, data } = await platform.store.get(cutKey('2026-03-04'));
    await platform.store.write([remove(key), put(nextCutKey, data.at)]);
    expect((await verified(platform)).found).toEqual([]);
  });

  it('misses the plan only once something needs it, be that one open case', async () => {
    const data = await temporaryDirectory();
    let platform;
    const prepare = async (opened) => void (platform = opened);
    const running = await serve({ data, port: 0, clock: Date.parse(TUESDAY), logLevel: 'error', prepare });
    onTestFinished(() => running.close());
    expect((await verified(platform)).found).toEqual([]);
    await (await new Mexico(running, TUESDAY).populate()).requested('5510000001');
    await loseAll(platform, PLAN_AREA);
    expect((await verified(platform)).found).toEqual([NO_PLAN]);
  });

  it('names each row that is not JSON, once, and checks the rows around it', async () => {
    const { data, platform } = await openCopy();
    const { checked } = await verified(platform);
    const keys = [
      { pk: 'mx.register#551000', sk: `0120#${sortable(WEDNESDAY)}` },
      { pk: 'mx.register#551000', sk: `0121#${sortable(WEDNESDAY)}` },
      lock('551000', '0002'),
      logKey('mx', { at: Date.parse(TUESDAY), caseId: ids.ported, entry: 1 }),
      dossierKey('mx', ids.cancelled),
    ];
    await changeEntry(platform, '5510000139', {}, THURSDAY).finally(() => platform.store.close());
    const raw = open({ path: join(data, 'store'), keyEncoding: 'binary', encoding: 'string' });
    for (const key of keys) await raw.put(Buffer.from(keyText(key)), `${'0'.repeat(36)}{"cut sho`);
    await raw.close();

    const { code, stdout, stderr } = await portico(['verify', '--data', data]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^portico: The data is damaged/)]);
    const rows = stdout.split('\n').filter((line) => line.startsWith('row '));
    expect(rows.sort()).toEqual(keys.map(({ pk, sk }) => `row ${pk} ${sk}: It cannot be read.`).sort());
    expect(stdout).toContain('register 5510000139: Its entry');
    expect(stdout).toContain(`cases ${checked.cases}, locks ${checked.locks - 1}, numbers ${checked.numbers - 2},`);
  });

  it('goes on past its first batch of numbers', async () => {
    const { platform } = await openCopy();
    onTestFinished(() => platform.store.close());
    const move = await registerOf(platform.store).at('5510000001', WEDNESDAY);
    const numbers = Array.from({ length: 5100 }, (_, index) => String(5510060000 + index));
    await registerOf(platform.store).record(numbers.map((number) => importedEntry(number, WEDNESDAY, move)));
    await changeEntry(platform, numbers.at(-1), { imported: undefined });
    expect(await verified(platform)).toMatchObject({
      found: [expect.stringContaining('register 5510065099')],
      checked: { numbers: 5144 },
    });
  });

  it('as a command, reads a directory or asks a hub, and fails on damage', async () => {
    expect(await portico(['verify', '--data', sound])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/cases 17, .* numbers 44, .*\nNo faults/),
    });
    const { data, platform } = await openCopy();
    await lose(platform, lock('551000', '0002')).finally(() => platform.store.close());
    await rm(join(data, 'files/mx/plans'), { recursive: true });
    const running = await serve({ data, port: 0, logLevel: 'error' });
    onTestFinished(() => running.close());
    const remote = { PORTICO_URL: running.url, PORTICO_TOKEN: running.adminToken };
    for (const outcome of await Promise.all([portico(['verify', '--data', data]), portico(['verify'], remote)])) {
      expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining('The data is damaged') });
      expect(outcome.stdout).toContain(`lock ${ids.small}: It has no lock on 5510000002.`);
      expect(outcome.stdout).toMatch(/file mx\/plans\/\w+.json: It is missing/);
    }
  });
});
