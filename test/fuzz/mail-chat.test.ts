import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Account } from '../../shared/mail/chat/account.ts';
import { operations } from '../../shared/mail/chat/client/operations.ts';
import { abridge } from '../../shared/mail/chat/letter.ts';
import { readMail } from '../../shared/mail/chat/read/read-letter.ts';
import { json, mail, multipart, SAMPLES, vcard } from '../mail/chat/samples.ts';
import { alteration, damaged, fuzz } from './fuzz.ts';

const WORDS = [
  '\r\n',
  '\r\n\r\n',
  '--b/1\r\n',
  '<',
  '>',
  '"',
  ';',
  '\\',
  '=?',
  '&#x110000;',
  '&#',
  'null',
  '[',
  '{',
  '@',
  ',',
  'coi$group.',
  '\0',
  '\ud800',
  '__proto__',
];

/** Shows all of a mailbox that has these mails in both folders. Each answer must be what its route promises. */
async function show(mails: Buffer[]) {
  const held = mails.map((bytes, uid) => ({
    uid,
    flags: '\\Answered',
    letter: JSON.parse(JSON.stringify(abridge(readMail(bytes, 0).letter))),
  }));
  for (const { letter } of held) expect(Buffer.byteLength(JSON.stringify(letter))).toBeLessThan(300_000);
  const account = {
    address: 'ana@alder.test',
    now: async () => 0,
    list: async () => held,
    bytesOf: async (_, uid) => mails[uid],
  } as unknown as Account;
  const run = async (name: string, params = {}) =>
    operations[name].description.answer.parse(
      await operations[name].perform(account, { params, query: { limit: 100 } }),
    );
  const [{ conversations }] = [await run('conversations'), await run('contacts'), await run('profile')];
  for (const { id } of conversations)
    for (const message of (await run('messages', { conversation: id })).messages)
      await run('message', { message: message.id });
  return conversations.length > 0 ? 'shown' : 'silent';
}

const BOTH = { shown: expect.any(Number), silent: expect.any(Number) };

it('shows any damaged chat mail', async () => {
  const mails = fc.array(
    damaged(
      SAMPLES.map(([, bytes]) => bytes),
      WORDS,
    ),
    { minLength: 1, maxLength: 4 },
  );
  expect(await fuzz(mails, 600, show)).toEqual(BOTH);
});

it('shows chat mail with any values in its JSON', async () => {
  const picture = { type: 'image/png', data: 'AAEC' };
  const everything = {
    poll: { title: 'a', options: [{ description: 'a' }, { description: 'b' }], 'data-type': 'image/png', data: 'AAEC' },
    group: {
      id: 'abcdefabcdef',
      name: 'a',
      avatar: picture,
      participants: [{ email: 'ben@birch.test', email_hash: 'a' }],
    },
    ...{ votes: [0], result: { index: 0 }, status: 'a', groups: ['a'], notification: { filters: ['mention'] } },
  };
  const mark = fc.constantFrom('poll', 'pollvote', 'pollclose', 'group', 'groupinfo', 'contact', 'contactinfo');
  const one = fc
    .tuple(mark, alteration, fc.nat(2))
    .map(([kind, alter, id]) =>
      multipart(
        'mixed',
        { 'Message-ID': `<coi$${id}@a>` },
        json(`${kind}; reference=<coi$0@a>`, alter(everything) as object),
      ),
    );
  expect(await fuzz(fc.array(one, { minLength: 1, maxLength: 3 }), 400, show)).toEqual(BOTH);
});

it.each([' ', '<', '"', ';', '>\n', 'a:', '&#1', '\\', 'a@b,', '\n'])(
  'shows mail with long runs of %j',
  async (piece) => {
    const run = piece.repeat(200_000 / piece.length);
    const line = run.replaceAll('\n', '');
    const fields = ['To', 'References', 'Chat-Content', 'Content-Disposition', 'Date', 'Subject', 'COI-Token'].map(
      (name) => [name, `${line}x`],
    );
    const mails = [
      mail(Object.fromEntries(fields), 'a'),
      ...['text/html', 'text/plain; format=flowed'].map((type, at) =>
        mail({ 'Content-Type': type, 'Chat-Version': undefined, 'Message-ID': `<${at}@a>` }, `${run}x`),
      ),
      multipart('mixed', { 'Message-ID': '<2@a>' }, json('contactinfo', {}), vcard(`FN${run}`, `PHOTO:${run}x`)),
    ];
    expect(await show(mails)).toBe('shown');
  },
);
