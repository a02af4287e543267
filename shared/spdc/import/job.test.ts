import { expect, it, onTestFinished } from 'vitest';
import { embeddedHome } from '../../../test/support/embedded-home.ts';
import { restrict } from '../../platform/access.ts';
import { decrypt } from '../../platform/secrets.ts';
import { take } from '../../platform/store/scan.ts';
import { put } from '../../platform/store/store.ts';
import { jobKey } from '../../platform/tasks/jobs.ts';
import { planChange } from '../subscribers/change.ts';
import { scanSubscribers, subscriberKey, subscriberWrites, tokenKey } from '../subscribers/rows.ts';
import { rosterWrite } from '../tenants/rows.ts';
import { uploadExpiryTask } from './expiry.ts';
import { IMPORT_ACCESS, importJobId, subscriberImportJob } from './job.ts';
import { UPLOADS } from './parts.ts';

// TS 35.207, test set 1.
const K = '465b5ce8b199b49faa5f0a2ee238a6bc';
const OP = 'cdc202d5123e20f62b6d676ac72cb318';
const OPC = 'cd63cb71954a9f4e48a5994e37a02baf';
const [ANA, BEA] = ['214070000000001', '214070000000002'];

async function open() {
  const { platform, close } = await embeddedHome.openPlatform();
  onTestFinished(close);
  const { store, files } = platform;
  const dataKey = await platform.secrets.get('data-key');
  const job = subscriberImportJob(restrict(platform, IMPORT_ACCESS));

  /** Runs each step twice, as after a crash before its checkpoint. `between` is called at each checkpoint. */
  async function run(csv: string, between = async (_state) => {}) {
    await files.write(`${UPLOADS}one`, Buffer.from(csv));
    for (let state = { tenant: 'default', upload: 'one', dryRun: false, international: false }; ;) {
      await job.step(state, async () => {});
      const step = await job.step(state, async () => {});
      if (!('next' in step)) return step;
      await between((state = JSON.parse(JSON.stringify(step.next))));
    }
  }
  const change = async (id, fields) => store.write((await planChange(store, dataKey, 'default', id, fields)).writes);
  const rowOf = (id) => store.get(subscriberKey('default', id));
  return { platform, store, files, dataKey, run, change, rowOf };
}

it('keeps keys in the clear only in the upload, and that only until it has been checked', async () => {
  const { run, files, rowOf, dataKey } = await open();
  const seen = [];
  await run(`imsi,k,op\n${ANA},${K},${OP}\n`, async (state) => {
    const stored = await Promise.all((await files.list(UPLOADS)).map((path) => files.read(path)));
    seen.push([JSON.stringify(state).includes(K), stored.map((bytes) => bytes.includes(K))]);
  });
  expect(seen).toEqual([
    [false, [true, false]],
    [false, [false]],
    [false, [false]],
  ]);
  expect(await files.list(UPLOADS)).toEqual([]);
  expect(decrypt(dataKey, (await rowOf(ANA)).data.sim)).toEqual({ k: K, opc: OPC, amf: '8000', sqn: 0 });
});

it("leaves a SIM's AMF and SQN when only its keys come again", async () => {
  const { run, rowOf } = await open();
  await run(`imsi,k,op,amf,sqn\n${ANA},${K},${OP},b9b9,64\n`);
  const before = await rowOf(ANA);
  expect(await run(`imsi,ki,opc\n${ANA},${K},${OPC}\n`)).toMatchObject({ result: { added: 0, changed: 0 } });
  expect(await rowOf(ANA)).toEqual(before);
});

it("keeps a subscriber's tokens unless its SIM is another", async () => {
  const { run, store, rowOf } = await open();
  await run(`imsi,k,opc\n${ANA},${K},${OPC}\n${BEA},${K},${OPC}\n`);
  for (const id of [ANA, BEA]) {
    const row = await rowOf(id);
    await store.write(subscriberWrites('default', row, { ...row.data, devices: [{ tokens: [{ hash: id }] }] }));
  }
  await run(`imsi,k,opc,values.plan\n${ANA},${K},${OPC},gold\n${BEA},${OP},${OPC},gold\n`);
  const tokens = await store.getMany([ANA, BEA].map((hash) => tokenKey('default', hash)));
  expect(tokens.map((row) => row?.data)).toEqual([ANA, undefined]);
});

it('applies the other rows, and says so, when a number is taken after the check', async () => {
  const { run, change, rowOf } = await open();
  const end = await run(`imsi,msisdn\n${ANA},+34600000001\n${BEA},+34600000002\n`, async ({ pass }) => {
    if (pass?.name === 'apply') await change('rival', { msisdn: '34600000002' });
  });
  expect(end.result).toMatchObject({ skipped: 1, faults: [{ line: 3, cause: expect.stringContaining('rival') }] });
  expect([(await rowOf(ANA)).data.msisdn, await rowOf(BEA)]).toEqual(['34600000001', undefined]);
});

it('loses neither change when a subscriber is written between its read and its write', async () => {
  const { run, store, change, rowOf } = await open();
  await change(ANA, { values: { a: '1' } });
  const write = store.write.bind(store);
  store.write = async (writes) => {
    store.write = write;
    await change(ANA, { values: { b: '2' } });
    return write(writes);
  };
  await run(`imsi,values.c\n${ANA},3\n${BEA},4\n`);
  expect([(await rowOf(ANA)).data.values, (await rowOf(BEA)).data.values]).toEqual([
    { a: '1', b: '2', c: '3' },
    { c: '4' },
  ]);
});

it('fits the largest subscribers into transactions', async () => {
  const { run, store } = await open();
  const names = Array.from({ length: 50 }, (_, at) => `values.v${at}`);
  const rows = Array.from({ length: 60 }, (_, at) => [Number(ANA) + at, ...names.map(() => '語'.repeat(1000))]);
  expect(await run([['imsi', ...names], ...rows].join('\n'))).toMatchObject({ result: { added: 60 } });
  expect(await take(scanSubscribers(store, 'default'))).toHaveLength(60);
});

it.each([
  ['check', { refused: { detail: 'The tenant default has been removed.' } }],
  ['apply', { result: { skipped: 1, faults: [{ cause: 'The tenant default has been removed.' }] } }],
])('stops, and leaves no file, if its tenant goes before the %s', async (name, end) => {
  const { run, store, files, rowOf } = await open();
  const removeTenant = async ({ pass }) =>
    void (pass?.name === name && (await store.write([rosterWrite(undefined, [])])));
  expect(await run(`imsi\n${ANA}\n`, removeTenant)).toMatchObject(end);
  expect([await rowOf(ANA), await files.list(UPLOADS)]).toEqual([undefined, []]);
});

it('purges an upload that nobody imported, and not one that is being imported', async () => {
  const { platform, store, files } = await open();
  await store.write([put(jobKey('spdc', importJobId('busy')), { state: 'running' })]);
  for (const id of ['busy', 'forgotten']) {
    await files.write(UPLOADS + id, Buffer.from(K));
    await uploadExpiryTask(restrict(platform, IMPORT_ACCESS)).run(null, { id });
  }
  expect(await files.list(UPLOADS)).toEqual([`${UPLOADS}busy`]);
});
