import { appendFile, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { alone } from '../../support/alone.ts';
import { until } from '../../support/client.ts';
import { portico, serve, start, temporaryDirectory } from '../../support/command.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { movingMail } from './suite.ts';
import { AWKWARD, crlf, letter, mbox, nextMailbox, readStore, readTree, staffOf, writeTree } from './support.ts';

const home = alone(embeddedHome, 'mail');
movingMail(home);

const numbered = (count: number) => Array.from({ length: count }, (_, at) => letter(`number ${at}`));

describe('the commands that move mail', () => {
  let hub, staff: ReturnType<typeof staffOf>;
  beforeAll(async () => void (staff = staffOf((hub = await home.startHub()))));
  afterAll(() => hub.close());
  const textsIn = async (address: string, folder?: string) =>
    (await staff.held(address, folder)).map(({ text }) => text);

  it('returns the same bytes from an mboxrd export, with other folders beside the file', async () => {
    const scratch = await temporaryDirectory();
    const files = Object.fromEntries(AWKWARD.map((text, at) => [`in/cur/${at}:2,${'DFPRS'[at]}`, text]));
    await writeTree(scratch, { ...files, 'in/.A.B/new/1': letter('below') });
    for (const address of ['a@hub.test', 'b@hub.test']) await staff.create(address);
    await staff.mail('import', 'a@hub.test', join(scratch, 'in'));
    const exported = await staff.mail('export', 'a@hub.test', join(scratch, 'out'), '--format', 'mbox');
    expect(exported.stdout).toMatch(/An mbox holds one folder.*out\.sbd[^]*\n {2}A\/B\n/);
    expect(await readFile(join(scratch, 'out.sbd/A.sbd/B'), 'latin1')).toBe(mbox(letter('below')));
    await staff.mail('import', 'b@hub.test', join(scratch, 'out'), '--folder', 'Old');
    expect((await staff.held('b@hub.test', 'Old')).map(({ text, flags }) => [text, flags])).toEqual(
      AWKWARD.map((text, at) => [crlf(text), ['\\Draft', '\\Flagged', '$Forwarded', '\\Answered', '\\Seen'][at]]),
    );
    expect(await textsIn('b@hub.test', 'Old/A/B')).toEqual([crlf(letter('below'))]);
    const over = await staff.mail('export', 'a@hub.test', join(scratch, 'out'), '--format', 'mbox');
    expect(over).toMatchObject({ code: 1, stderr: expect.stringContaining('nothing is ever written over') });
  });

  it('keeps equal messages apart, and adds only what is new to a file that was rewritten', async () => {
    const scratch = await temporaryDirectory();
    const [first, twin, later] = [letter('first'), letter('twin'), letter('later')];
    await writeTree(scratch, {
      before: mbox(first, twin, twin),
      after: mbox(letter('twin', undefined, 'Status: RO\n'), twin, twin, later),
    });
    await staff.create('c@hub.test');
    for (const name of ['before', 'after']) await staff.mail('import', 'c@hub.test', join(scratch, name));
    expect(await textsIn('c@hub.test')).toEqual([first, twin, twin, twin, later].map(crlf));
  });

  it('imports an attached mbox, and leaves one of an unknown format opaque', async () => {
    const inner = letter('inner', '>From stays, since nothing was escaped\n');
    const part = (type: string) =>
      `--b\nContent-Type: ${type}\nContent-Transfer-Encoding: base64\n\n${btoa(mbox(inner))}\n`;
    const carrier = (...types: string[]) =>
      letter('archive', `${types.map(part).join('')}--b--\n`, 'Content-Type: multipart/mixed; boundary=b\n');
    const scratch = await writeTree(await temporaryDirectory(), {
      'new/1': carrier('application/mbox', 'application/mbox; format=default', 'application/octet-stream'),
      'opaque.eml': carrier('application/mbox; format=x-other'),
    });
    await staff.create('d@hub.test');
    await staff.mail('import', 'd@hub.test', scratch);
    expect(await staff.mail('import-attached', 'd@hub.test', '1', '--folder', 'Unpacked')).toMatchObject({ code: 0 });
    expect(await textsIn('d@hub.test', 'Unpacked')).toEqual([crlf(inner)].concat(crlf(inner)));
    const opaque = await staff.mail('import', 'd@hub.test', join(scratch, 'opaque.eml'));
    expect(opaque).toMatchObject({ code: 1, stderr: expect.stringMatching(/opaque.eml, byte \d+: .*"x-other"/) });
    expect(await textsIn('d@hub.test')).toHaveLength(1);
  });

  it("takes a NeXT mailbox's flags and attachments to the hub and back", async () => {
    const scratch = await temporaryDirectory();
    const rich = letter('rich', '', 'Next-Reference: rich.attach, 1/1\n');
    const original = nextMailbox([
      { text: letter('new'), status: '*' },
      { text: rich, status: '>', directory: 'rich.attach' },
    ]);
    await writeTree(join(scratch, 'in'), { ...original, 'rich.attach/index.rtf': '{\\rtf0 Hello}' });
    await staff.create('e@hub.test');
    expect(await staff.mail('import', 'e@hub.test', join(scratch, 'in'))).toMatchObject({ code: 0 });
    expect(await staff.held('e@hub.test')).toMatchObject([
      { flags: '' },
      { flags: '\\Seen', text: expect.stringContaining(btoa('{\\rtf0 Hello}')) },
    ]);
    await staff.mail('export', 'e@hub.test', join(scratch, 'out'), '--format', 'next', '--folder', 'inbox');
    const written = await readTree(join(scratch, 'out'));
    expect(written).toMatchObject({ mbox: original.mbox, 'rich.attach/index.rtf': '{\\rtf0 Hello}' });
    expect(written.table_of_contents.slice(32)).toBe(original.table_of_contents.toString('latin1', 32));
  });

  it('fails with the cause, and stops at a quota before any mail could be trimmed', async () => {
    const scratch = await writeTree(await temporaryDirectory(), {
      three: mbox(...numbered(3)),
      'notes.txt': 'From the desk of Ana\n',
    });
    await staff.create('f@hub.test', { quota: { bytes: 1e6, messages: 2 } });
    const failures = await Promise.all([
      staff.mail('import', 'nobody@hub.test', join(scratch, 'three')),
      staff.mail('import', 'f@hub.test', join(scratch, 'notes.txt')),
      staff.mail('import', 'f@hub.test', join(scratch, 'three')),
    ]);
    expect(failures).toMatchObject(
      ['There is no mailbox nobody', 'notes.txt, byte 0: This is no mbox', 'may hold 2 messages'].map((cause) => ({
        code: 1,
        stderr: expect.stringContaining(cause),
      })),
    );
  });

  it('loses nothing to exports that run at once or are killed, and resumes one', async () => {
    const scratch = await temporaryDirectory();
    const target = join(scratch, 'shared');
    const owners = ['g', 'h', 'i'];
    const textsOf = (owner: string) => numbered(300).map((text) => text + owner.repeat(2000) + '\n');
    for (const owner of owners) {
      await staff.create(`${owner}@hub.test`);
      const messages = textsOf(owner).map((text, at) => ({
        ...{ key: at.toString(16).padStart(32, '0'), receivedAt: 1e12, flags: at % 2 ? `${owner}-${at % 8}` : '' },
        content: { base64: btoa(crlf(text)) },
      }));
      for (const half of [messages.slice(0, 150), messages.slice(150)])
        await staff.admin.ok('POST', `/mail/mailboxes/${owner}@hub.test/import`, { folder: 'INBOX', messages: half });
    }
    const args = (owner: string) => [
      'mail',
      'export',
      `${owner}@hub.test`,
      target,
      '--format',
      'maildir',
      '--data',
      hub.data,
    ];
    const killed = start(args('g'));
    while ((await readdir(join(target, 'cur')).catch(() => [])).length < 5) expect(killed.child.exitCode).toBeNull();
    await killed.stop();
    const left = (await readStore(target)).mails.map(({ text }) => text);
    expect(left.length).toBeLessThan(300);
    expect(left).toEqual(textsOf('g').slice(0, left.length).map(crlf));

    expect(await Promise.all(owners.map((owner) => portico(args(owner))))).toMatchObject(
      owners.map(() => ({ code: 0 })),
    );
    const expected = owners.flatMap((owner) =>
      textsOf(owner).map((text, at) => `${at % 2 ? `${owner}-${at % 8}` : ''} ${crlf(text)}`),
    );
    expect((await readStore(target)).mails.map(({ flags, text }) => `${flags} ${text}`).sort()).toEqual(
      expected.sort(),
    );
  });
});

it('resumes an import after the command is killed, and after the hub is', async () => {
  const scratch = await temporaryDirectory();
  const [data, file, texts] = [join(scratch, 'data'), join(scratch, 'mbox'), numbered(4000)];
  await appendFile(file, mbox(...texts));
  let hub = await serve(data, '--services', 'mail');
  await staffOf(hub).create('a@hub.test');
  const args = ['mail', 'import', 'a@hub.test', file, '--data', data];
  const count = async () =>
    (await staffOf(hub).admin.ok('POST', '/mail/mailboxes/a@hub.test/export', {})).folders[0].uidNext - 1;

  const command = start(args);
  await until(count);
  await command.stop();
  const [before, cutOff] = [await count(), portico(args)];
  await until(async () => (await count()) > before + 200);
  await hub.stop();
  expect(await cutOff).toMatchObject({ code: 1, stderr: expect.stringContaining('Cannot reach Portico') });

  hub = await serve(data, '--services', 'mail');
  const { added, known } = JSON.parse((await portico([...args, '--json'])).stdout);
  expect([added > 0, known > before, added + known]).toEqual([true, true, 4000]);
  expect((await staffOf(hub).held('a@hub.test')).map(({ text }) => text)).toEqual(texts.map(crlf));
});
