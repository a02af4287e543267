import { readFile } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { literal } from '../../bench/peers/imap-client.ts';
import { iphoneView } from '../../shared/mail/iphone/view.ts';
import { decorated } from '../mail/mime-corpus.ts';
import { IPHONE_HOST, mailIn, startMailHub } from './mail-hub.ts';
import { PYTHON, run } from './run.ts';

const hub = await startMailHub();

const READ_MAIL = `
import email, email.policy, json, sys
mail = email.message_from_bytes(json.load(sys.stdin).encode("latin-1"), policy=email.policy.default)
parts = [[part.get_content_type(), part.get_content() if part.get_content_maintype() == "text" else part.get_filename()] for part in mail.walk()]
json.dump({"from": mail["from"], "subject": mail["subject"], "parts": parts, "defects": sum(len(part.defects) for part in mail.walk())}, sys.stdout)`;

const readByPython = async (wireText: string) =>
  JSON.parse(await run(PYTHON, ['-c', READ_MAIL], { input: JSON.stringify(wireText) }));

describe('the host for iPhones', () => {
  it("converts each of docomo's codes in Unicode's EmojiSources.txt", async () => {
    const sources = await readFile('/usr/share/unicode/EmojiSources.txt', 'utf8');
    const rows = [...sources.matchAll(/^([\dA-F ]+);([\dA-F]{4});/gm)];
    expect(rows).toHaveLength(244);
    const codes = Buffer.from(rows.map(([, , code]) => code).join('20'), 'hex');
    const view = iphoneView(Buffer.concat([Buffer.from('Content-Type: text/plain; charset=Shift_JIS\r\n\r\n'), codes]));
    const emoji = rows.map(([, points]) => String.fromCodePoint(...points.split(' ').map((hex) => parseInt(hex, 16))));
    expect((await readByPython(view.toString('latin1'))).parts).toEqual([['text/plain', emoji.join(' ')]]);
  });

  it('shows Unicode emoji with matching sizes, while the stored bytes and the quota stay', async () => {
    const { logIn } = await hub.mailbox('docomo');
    const [usual, iphone] = [await logIn(), await logIn(IPHONE_HOST)];
    await usual.ok(`APPEND INBOX ${literal(decorated)}`);
    const [view] = await mailIn(iphone);
    expect(await readByPython(view)).toEqual({
      ...{ from: '晴れ☀ <taro@docomo.test>', subject: 'Re: 晴れ☀', defects: 0 },
      parts: [
        ...['mixed', 'related', 'alternative'].map((subtype) => [`multipart/${subtype}`, null]),
        ['text/plain', '晴れ☀'],
        ['text/html', '晴れ☀<img src="cid:01%40docomo.test">'],
        ['image/gif', 'sun.gif'],
        ['image/jpeg', '晴れ☀.jpg'],
      ],
    });

    const [{ BODY: structure, ...items }] = await iphone.fetch(
      '1',
      'RFC822.SIZE BODY BODY.PEEK[1.1.1] BODY.PEEK[]<10.900>',
    );
    expect([Number(items['RFC822.SIZE']), items['BODY[]<10>']]).toEqual([view.length, view.slice(10, 910)]);
    expect(Number(structure[0][0][0][6])).toBe(items['BODY[1.1.1]'].length);
    expect(String(Buffer.from(items['BODY[1.1.1]'], 'base64'))).toBe('晴れ☀');

    await iphone.ok('COPY 1 Trash');
    expect([...(await mailIn(usual)), ...(await mailIn(usual, 'Trash'))]).toEqual(
      Array(2).fill(decorated.toString('latin1')),
    );
    expect(await iphone.ok('GETQUOTA ""')).toContain(`STORAGE ${Math.ceil((2 * decorated.length) / 1024)} `);
  });
});
