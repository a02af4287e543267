import { mkdir, readdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { portico, temporaryDirectory } from '../../support/command.ts';
import { convertStore, latin1, letter, mbox, readStore, readTree, writeTree } from './support.ts';

const treeOf = async (files) => writeTree(await temporaryDirectory(), files);
const ONE = mbox(letter('one'));

describe("a store's files", () => {
  // Other systems refuse to make such a name.
  it.runIf(process.platform === 'linux')('are a fault where a name is not UTF-8', async () => {
    const root = await treeOf({ 'cur/1': letter('top') });
    await mkdir(latin1(`${root}/.Entw\xfcrfe/cur`), { recursive: true });
    await writeFile(latin1(`${root}/.Entw\xfcrfe/cur/2`), letter('below'));
    const { mails, faults } = await readStore(root);
    expect(mails).toHaveLength(1);
    expect(faults).toEqual([expect.stringMatching(/Entw.rfe: Its name is not UTF-8/)]);
  });

  it.each([
    [
      'mbox',
      { '.Sent': ONE, 'popstate.dat': ONE, 'A.msf': 'an index', '.subscriptions': 'A\n' },
      ['.Sent', 'popstate.dat'],
    ],
    ['next', { mbox: '', '.Sent.mbox/mbox': ONE }, ['.Sent']],
  ])('are read as %s if they hold mail, whatever their names', async (format, files, folders) => {
    const found = await readStore(await treeOf(files));
    expect([found.format, found.faults, found.mails.map(({ folder }) => folder)]).toEqual([format, [], folders]);
  });

  it.each([
    ['mbox', { A: ONE, 'A.mbox': ONE }],
    ['next', { 'A/mbox': ONE, 'A.mbox/mbox': ONE }],
  ])('keep equal messages apart where two of %s make one folder', async (_, files) => {
    const [from, to] = [await treeOf(files), await temporaryDirectory()];
    await convertStore(from, to, 'maildir');
    const { mails } = await readStore(from);
    expect(new Set(mails.map(({ identity }) => identity)).size).toBe(2);
    expect(await convertStore(from, to, 'maildir')).toMatchObject({ added: 0, known: 2 });
  });
});

describe('a target', () => {
  it.each(['maildir', 'mbox', 'next'])(
    'in an empty directory reads back as %s when there is no mail',
    async (format) => {
      const root = await treeOf({ empty: '', 'out/': '' });
      await convertStore(join(root, 'empty'), join(root, 'out'), format);
      expect(await readStore(join(root, 'out'))).toMatchObject({ format, folders: ['INBOX'], mails: [], faults: [] });
    },
  );

  it('is a directory of mboxes if it ends in a slash', async () => {
    const root = await treeOf({ in: ONE, 'in.sbd/A': ONE });
    await convertStore(join(root, 'in'), join(root, 'out/'), 'mbox');
    expect(await readTree(join(root, 'out'))).toEqual({ INBOX: ONE, A: ONE });
  });

  it.each(['maildir', 'next', 'exim'])('that is a file is refused for %s', async (format) => {
    const root = await treeOf({ in: ONE, out: '' });
    await expect(convertStore(join(root, 'in'), join(root, 'out'), format)).rejects.toThrow('that format is a folder');
  });

  it('is never within the source, by a link or as a folder beside an mbox', async () => {
    const root = await treeOf({ in: ONE, 'box/cur/1': letter('one') });
    await symlink(join(root, 'box'), join(root, 'link'));
    for (const [from, to] of [
      ['in', 'in.sbd/A'],
      ['box', 'link/.A'],
    ]) {
      const run = await portico(['mail', 'convert', join(root, from), join(root, to), '--format', 'maildir']);
      expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('must stay as it is') });
    }
    expect([await readdir(root), await readdir(join(root, 'box'))]).toEqual([['box', 'in', 'link'], ['cur']]);
  });
});
