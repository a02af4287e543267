import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startExim, type Exim } from '../exim.ts';
import { freePorts } from '../../../bench/peers/scratch.ts';
import { readHeaderFile, writeHeaderFile } from '../../../shared/mail/stores/exim/header-file.ts';
import {
  AWKWARD,
  convertStore,
  crlf,
  latin1,
  letter,
  readStore,
  readTree,
  spooled,
  writeTree,
} from '../../mail/stores/support.ts';
import { until } from '../../support/client.ts';
import { temporaryDirectory } from '../../support/command.ts';
import { PYTHON } from '../run.ts';
import { hubForFile } from './judge.ts';

const hub = hubForFile();

async function eximWith(options = {}) {
  const exim = await startExim({ listens: false, ...options });
  onTestFinished(() => exim.close());
  return exim;
}

/** What `exim -bp` says of each message. */
const listed = async (exim: Exim) =>
  (await exim.run(['-bp']))
    .split('\n\n')
    .filter(Boolean)
    .map((entry) => {
      const [first, ...lines] = entry.split('\n').map((line) => line.trim());
      const [, id, sender] = /(\S+) <(.*)>/.exec(first);
      const done = lines.filter((line) => line.startsWith('D ')).map((line) => line.slice(2));
      return {
        id,
        sender,
        frozen: first.includes('*** frozen ***'),
        done,
        recipients: lines.filter((line) => !line.startsWith('D ')),
      };
    });

const deliveredBy = async (exim: Exim, address: string) =>
  Object.values(await readTree(exim.mailOf(address)).catch(() => ({})));

it.each(['plain', 'split'])(
  "inspects and imports real Exim's %s queue, for those who have yet to get each message",
  async (layout) => {
    const settings = `split_spool_directory = ${layout === 'split'}\nchunking_advertise_hosts = *\nspool_wireformat = true\ndsn_advertise_hosts = *`;
    const exim = await eximWith({ settings, recipientRules: 'warn set acl_m_note = two\\nlines for $local_part' });
    const [ana, bo, cy] = ['ana', 'bo', 'cy'].map((name) => `${name}-${layout}@hub.test`);
    for (const address of [ana, bo, cy]) await hub.staff().create(address);
    await exim.run(['-odq', '-oi', '-f', 'one@one.test', ana, bo, cy], latin1(AWKWARD[3]));
    await exim.run(['-odq', '-oi', '-f', '<>', ana], AWKWARD[0]);
    const chunk = crlf(letter('by SMTP', '.dot\n'));
    const dialogue = crlf(
      `EHLO one.test\nMAIL FROM:<two@one.test>\nRCPT TO:<${cy}> NOTIFY=FAILURE ORCPT=rfc822;o@hub.test\nBDAT ${chunk.length} LAST\n`,
    );
    await exim.run(['-odq', '-bs', '-oMa', '192.0.2.7.2525'], `${dialogue}${chunk}QUIT\r\n`);
    const ids = (await listed(exim)).map(({ id }) => id);
    await exim.run(['-Mmd', ids[0], ana]);
    await exim.run(['-Mf', ids[1]]);
    const files = await readTree(join(exim.spool, 'input'));
    const headers = Object.keys(files).filter((name) => name.endsWith('-H'));
    expect(headers.map((name) => name.includes('/'))).toEqual(ids.map(() => layout === 'split'));
    expect(files[headers.find((name) => name.includes(ids[2]))]).toMatch(
      /^--aclm _note[^]*^-spool_file_wireformat[^]*#3$/m,
    );
    for (const name of headers)
      expect(writeHeaderFile(readHeaderFile(latin1(files[name]))).toString('latin1')).toBe(files[name]);
    await writeFile(
      join(exim.spool, 'input', headers.find((name) => name.includes(ids[0])).replace(/H$/, 'J')),
      `${bo}\n`,
    );
    await exim.adopt();

    const expected = await listed(exim);
    expect(expected).toMatchObject([
      { done: [ana, bo], recipients: [cy] },
      { frozen: true, sender: '' },
      { recipients: [cy] },
    ]);
    expect(JSON.parse(await hub.mail('inspect', exim.spool, '--json')).messages).toMatchObject(expected);

    expect(await hub.mail('import', cy, exim.spool)).toContain('wishes for delivery notices were lost');
    expect([await hub.staff().held(ana), await hub.staff().held(bo)]).toEqual([[], []]);
    const copies = (await hub.staff().held(cy)).map(({ text }) => text);
    // Exim's -Mvc prints no body for a file in the wire's format.
    expect([copies.length, copies[0], copies[1].slice(-chunk.length)]).toEqual([
      2,
      crlf(await exim.run(['-Mvc', ids[0]])),
      chunk,
    ]);
    const { messages } = await hub.staff().admin.get('/mail/queue');
    expect(messages).toMatchObject([{ sender: '', recipients: [ana], held: true }]);
    await hub.staff().admin.ok('DELETE', `/mail/queue/${messages[0].id}`);
  },
);

it('leaves a message whose lock another process holds, as Exim does while it delivers', async () => {
  const spool = await writeTree(await temporaryDirectory(), spooled('1aaaaa-000001-00'));
  const script =
    'import fcntl,sys; f=open(sys.argv[1],"r+"); fcntl.lockf(f,fcntl.LOCK_EX,19); print(flush=True); sys.stdin.read()';
  const holder = spawn(PYTHON, ['-c', script, join(spool, 'input/1aaaaa-000001-00-D')]);
  await once(holder.stdout, 'data');
  expect(await readStore(spool).finally(() => holder.stdin.end())).toMatchObject({
    mails: [],
    faults: [expect.stringContaining('Exim is working on it')],
  });
});

it('exports a queue that real Exim lists and delivers, and that the hub no longer sends', async () => {
  const { admin } = hub.staff();
  const [closed] = await freePorts(1);
  await admin.ok('PUT', '/mail/relay', { host: '127.0.0.1', port: closed, security: 'none' });
  const queue = (key: string, text: string, more) =>
    admin.ok('POST', '/mail/queue-imports', {
      key: key.repeat(32),
      sender: 'ana@hub.test',
      receivedAt: Date.now(),
      relay: true,
      content: { base64: btoa(crlf(text)) },
      ...more,
    });
  await queue('1', AWKWARD[0], { recipients: ['x@away.test', 'y@away.test'] });
  await queue('2', AWKWARD[3], { recipients: ['x@away.test'], held: true, sender: '' });
  await until(async () => (await admin.get('/mail/queue')).messages.some(({ attempts }) => attempts > 0));

  const exim = await eximWith();
  await hub.mail('export-queue', exim.spool);
  expect((await admin.get('/mail/queue')).messages).toMatchObject([{ held: true }, { held: true }]);
  const [waiting, frozen] = (await listed(exim)).sort((a, b) => Number(a.frozen) - Number(b.frozen));
  expect([waiting, frozen]).toMatchObject([
    {
      id: expect.stringMatching(/^\w{6}-\w{6}-\w{2}$/),
      sender: 'ana@hub.test',
      frozen: false,
      recipients: ['x@away.test', 'y@away.test'],
    },
    { sender: '', frozen: true, recipients: ['x@away.test'] },
  ]);
  expect(await exim.run(['-Mvc', frozen.id])).toBe(AWKWARD[3]);
  expect(await exim.run(['-Mvh', waiting.id])).toContain('\n025F From: Ana <ana@one.test>\n016T To: bo@two.test\n');
  await exim.run(['-M', waiting.id]);
  for (const address of waiting.recipients)
    expect(await deliveredBy(exim, address)).toEqual([
      `Return-path: <ana@hub.test>\nEnvelope-to: ${address}\n${AWKWARD[0]}`,
    ]);
  await hub.mail('export-queue', exim.spool);
  expect(await listed(exim)).toEqual([frozen]);
});

it('takes over mail for elsewhere, which the relay then gets for its remaining recipients only', async () => {
  const relay = await eximWith({ listens: true });
  await hub.staff().admin.ok('PUT', '/mail/relay', { host: relay.host, port: relay.port, security: 'none' });
  const recipients = ['done@away.test', 'waiting@away.test', 'child@away.test owner@one.test 14,0#1'];
  const spool = await writeTree(
    await temporaryDirectory(),
    spooled('1aaaaa-000001-00', { tree: 'NN done@away.test\n', recipients }),
  );
  for (const queued of [2, 0])
    expect(JSON.parse(await hub.mail('import-queue', spool, '--relay', '--json'))).toMatchObject({ queued });
  const first = (address: string) =>
    until(async () => (await deliveredBy(relay, address)).find((text) => text.endsWith('Hello.\n')));
  expect(await first('waiting@away.test')).toMatch(/^Return-path: <ana@one.test>/);
  expect(await first('child@away.test')).toMatch(/^Return-path: <owner@one.test>/);
  expect(await deliveredBy(relay, 'done@away.test')).toEqual([]);
});

it('folds a journal into a tree that Exim searches', async () => {
  const recipients = [...'gCeafBd'].map((name) => `${name}@away.test`);
  const files = {
    ...spooled('1aaaaa-000001-00', { recipients }),
    'input/1aaaaa-000001-00-J': `${recipients.slice(1).join('\n')}\n`,
  };
  const exim = await eximWith();
  await convertStore(await writeTree(await temporaryDirectory(), files), exim.spool, 'exim');
  expect(await listed(exim)).toMatchObject([{ recipients: ['g@away.test'], done: recipients.slice(1) }]);
  expect(await readFile(join(exim.spool, 'input/1aaaaa-000001-00-H'), 'latin1')).toContain('\nYY d@away.test\n');
});
