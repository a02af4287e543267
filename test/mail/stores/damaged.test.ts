import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readMbox } from '../../../shared/mail/stores/mbox/read.ts';
import { temporaryDirectory } from '../../support/command.ts';
import { latin1, letter, mbox, readStore, reportOf, writeTree } from './support.ts';

describe('a damaged mbox', () => {
  it('is not read over and over for lengths that point far ahead', async () => {
    const bytes = latin1(mbox(letter('far', `${'x'.repeat(4000)}\n`, 'Content-Length: 1500000\n')).repeat(1000));
    let [read, count] = [0, 0];
    const file = {
      size: bytes.length,
      read: async (start, length) => ((read += length), bytes.subarray(start, start + length)),
    };
    for await (const mail of readMbox(file, { name: 'far', dialect: 'mboxrd', report: reportOf(), modifiedAt: 0 }))
      count += Number(mail.bytes.includes('Subject: far'));
    expect(count).toBe(1000);
    expect(read).toBeLessThan(3 * bytes.length);
  });

  it('counts the keywords that it has too many of to name', async () => {
    const names = Array.from({ length: 500 }, (_, at) => `(${at}`).join(' ');
    const root = await writeTree(await temporaryDirectory(), {
      in: mbox(letter('many', undefined, `X-Keywords: ${names}\n`)),
    });
    const { notes } = await readStore(join(root, 'in'));
    expect([notes.length, notes.at(-1)]).toEqual([21, expect.stringContaining('480 more keywords were lost')]);
  });
});
