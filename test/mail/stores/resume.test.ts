import { appendFile, readdir, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { hubSource } from '../../../cli/mail/stores/hub-source.ts';
import { openSink } from '../../../cli/mail/stores/open-store.ts';
import { transfer } from '../../../cli/mail/stores/transfer.ts';
import { findHub } from '../../../cli/api.ts';
import { withAttachments } from '../../../shared/mail/stores/next/attachments.ts';
import { alone } from '../../support/alone.ts';
import { start, temporaryDirectory } from '../../support/command.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { crlf, latin1, letter, mbox, readStore, readTree, RECEIVED, reportOf, staffOf, writeTree } from './support.ts';

const QUIET = { show() {}, stop() {} };

/** Every hundredth is rich, and every other one has a flag that NeXT lacks. */
function mailOf(at: number) {
  const plain = latin1(crlf(letter(`number ${at}`, undefined, at % 100 ? '' : `Next-Reference: ${at}.attach, 1/1\n`)));
  const bytes = at % 100 ? plain : withAttachments(plain, [{ path: 'index.rtf', bytes: latin1(`rich ${at}`) }]);
  return {
    place: `${at}`,
    identity: `${at}`,
    bytes,
    flags: at % 2 ? '\\Answered' : '',
    receivedAt: RECEIVED,
    extras: {},
  };
}
const mails = (count: number) => Array.from({ length: count }, (_, at) => mailOf(at));
const STOP = Symbol();

async function exported(root: string, format, folders: Record<string, unknown[]>, dialect = 'mboxrd') {
  const report = reportOf();
  const source = Object.entries(folders).map(([name, list]) => ({
    name,
    size: 0,
    async *read() {
      for (const mail of list) {
        if (mail === STOP) throw new Error('The hub has gone.');
        yield mail;
      }
    },
  }));
  const sink = await openSink(join(root, 'out'), report, { format, dialect, domain: 'hub.test' });
  await transfer({ folders: source }, sink, report, QUIET, '');
  // The third word of an index is the time of its mbox.
  const files = Object.entries(await readTree(root)).map(([name, text]) => [
    name,
    name.endsWith('table_of_contents') ? text.slice(0, 8) + text.slice(12) : text,
  ]);
  return { ...sink.counts, result: { files, notes: report.notes.map((note) => note.replace(root, '')) } };
}

const pathsIn = async (root: string, ending: RegExp) =>
  (await readdir(root, { recursive: true }).catch(() => []))
    .filter((name) => ending.test(name))
    .map((name) => join(root, name));

describe.each(['mbox', 'next'])('an export to %s that stopped', (format) => {
  const all = { INBOX: mails(3), 'A/B': mails(700) };
  const stopped = async () => {
    const root = await temporaryDirectory();
    await expect(exported(root, format, { ...all, 'A/B': [...mails(650), STOP] })).rejects.toThrow('has gone');
    expect(Object.keys(await readTree(root)).filter((name) => !name.includes('.portico-partial-'))).toEqual([]);
    return root;
  };
  const expectWhole = async (root: string, folders, known: number, dialect?: string) => {
    const whole = await exported(await temporaryDirectory(), format, folders, dialect);
    expect(await exported(root, format, folders, dialect)).toEqual({
      added: whole.added - known,
      known,
      result: whole.result,
    });
  };

  it.each([
    ['nothing has changed', all, 503],
    ['a flag has changed', { ...all, 'A/B': mails(700).with(150, { ...mailOf(150), flags: '\\Seen' }) }, 153],
    ['a message has gone', { ...all, 'A/B': mails(700).toSpliced(200, 1) }, 203],
    ['the last messages have gone', { INBOX: [], 'A/B': mails(120) }, 120],
    ['a finished folder has grown', { ...all, INBOX: mails(5) }, 503],
    ['a folder has gone', { INBOX: mails(3) }, 3],
  ])('goes on to the files and notes of a whole run, when %s', async (_, folders, known) =>
    expectWhole(await stopped(), folders, known),
  );

  it('trusts no torn line of its journal, and none for a file that is shorter', async () => {
    const root = await stopped();
    for (const path of await pathsIn(root, /journal$/)) await appendFile(path, '{"mark\0\0\n{"ma');
    for (const path of await pathsIn(root, /[\da-f]{32}\/(out|B|mbox)$/))
      await truncate(path, (await stat(path)).size - 1);
    await expectWhole(root, all, 501);
  });

  it('is not taken up in another dialect', async () => {
    expect(await exported(await stopped(), format, all, 'mboxcl2')).toMatchObject({ added: 703, known: 0 });
  });
});

it("notes flags that differ from those of a maildir's earlier export", async () => {
  const root = await temporaryDirectory();
  const flagged = (flags: string) => [
    { ...mailOf(2), flags: '\\Seen work' },
    { ...mailOf(4), flags },
  ];
  await exported(root, 'maildir', { INBOX: flagged('') });
  expect(await exported(root, 'maildir', { INBOX: flagged('\\Flagged') })).toMatchObject({
    known: 2,
    result: { notes: [expect.stringMatching(/^4: It was there already with other flags/)] },
  });
});

describe('a hub', () => {
  let hub, staff: ReturnType<typeof staffOf>;
  const texts = Array.from({ length: 3000 }, (_, at) => letter(`number ${at}`));
  const home = alone(embeddedHome, 'mail');
  beforeAll(async () => {
    staff = staffOf((hub = await home.startHub()));
    const file = join(await writeTree(hub.data, { in: mbox(...texts) }), 'in');
    await staff.create('a@hub.test');
    await staff.mail('import', 'a@hub.test', file);
  });
  afterAll(() => hub.close());

  it.each(['mbox', 'next'])('resumes an export to %s after a kill', async (format) => {
    const root = await temporaryDirectory();
    const args = ['export', 'a@hub.test', join(root, 'out'), '--format', format];
    const killed = start(['mail', ...args, '--data', hub.data]);
    const isUnderWay = async () =>
      (await Promise.all((await pathsIn(root, /journal$/)).map((path) => stat(path)))).some(({ size }) => size > 0);
    while (!(await isUnderWay())) expect(killed.child.exitCode).toBeNull();
    await killed.stop();
    const { added, known } = JSON.parse((await staff.mail(...args, '--json')).stdout);
    expect([added > 0, known > 0, added + known]).toEqual([true, true, 3000]);
    const { mails, notes, faults } = await readStore(join(root, 'out'));
    expect([mails.map(({ text }) => text), notes, faults]).toEqual([texts.map(crlf), [], []]);
    expect(await pathsIn(root, /partial/)).toEqual([]);
  });

  it('gives only the messages after those that an export has', async () => {
    const [inbox] = (await hubSource(await findHub(hub.data), 'a@hub.test')).folders;
    let asked = 0;
    const given = [];
    for await (const { bytes } of inbox.read(async () => ++asked <= 2998)) given.push(bytes.toString());
    expect(given).toEqual(texts.slice(2998).map(crlf));
  });

  it('imports again into a mailbox that was deleted and made anew, and tells its mail from the old', async () => {
    const root = await writeTree(await temporaryDirectory(), { in: mbox(letter('first')) });
    const counts = async (...args: string[]) => JSON.parse((await staff.mail(...args, '--json')).stdout).added;
    for (const subject of ['first', 'second']) {
      await staff.create('b@hub.test');
      expect(await counts('import', 'b@hub.test', join(root, 'in'))).toBe(1);
      expect(await counts('export', 'b@hub.test', join(root, 'out'), '--format', 'maildir'), subject).toBe(1);
      await staff.admin.ok('PUT', '/mail/mailboxes/b@hub.test', { disabled: true });
      await staff.admin.ok('DELETE', '/mail/mailboxes/b@hub.test');
    }
  });
});
