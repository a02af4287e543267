import { simpleParser } from 'mailparser';
import { describe, expect, it } from 'vitest';
import { decorated, mail, SHIFT_JIS_SUNNY, utf8, WRITTEN } from '../../../test/mail/mime-corpus.ts';
import { outlineOf } from '../mime/outline.ts';
import { mediaTypeOf } from '../mime/text.ts';
import { iphoneView } from './view.ts';

const word = (charset: string, wireText: string) =>
  `=?${charset}?B?${Buffer.from(wireText, 'latin1').toString('base64')}?=`;
const shapeOf = (part) => (part.parts ? { [mediaTypeOf(part)]: part.parts.map(shapeOf) } : mediaTypeOf(part));
const seen = (text: string) => simpleParser(iphoneView(mail(text)));

describe('the view for iPhones', () => {
  it('shows Unicode emoji in names, the subject, both bodies and file names', async () => {
    const { from, to, subject, text, html, attachments } = await simpleParser(iphoneView(decorated), {
      skipImageLinks: true,
    });
    expect([from.value, to.value]).toEqual([
      [{ name: '晴れ☀', address: 'taro@docomo.test' }],
      [
        { name: '晴れ☀', address: 'a@b.test' },
        { name: 'Bo', address: 'c@d.test' },
      ],
    ]);
    expect([subject, text.trim(), html.trim()]).toEqual([
      'Re: 晴れ☀',
      '晴れ☀',
      '晴れ☀<img src="cid:01%40docomo.test">',
    ]);
    expect(attachments.map(({ filename, related, content }) => [filename, !!related, String(content)])).toEqual([
      ['sun.gif', true, 'GIF89a'],
      ['晴れ☀.jpg', false, 'photo'],
    ]);
  });

  it('moves only the pictures that the HTML shows under multipart/related', () => {
    expect(shapeOf(outlineOf(iphoneView(decorated)))).toEqual({
      'multipart/mixed': [
        { 'multipart/related': [{ 'multipart/alternative': ['text/plain', 'text/html'] }, 'image/gif'] },
        'image/jpeg',
      ],
    });
  });

  it('has nothing left to change in its own result', () => {
    const view = iphoneView(decorated);
    expect(iphoneView(view)).toBe(view);
  });

  it.each([
    ['private-use UTF-8 in a word', `Subject: ${word('UTF-8', utf8('晴れ\ue63e'))}\n\n`],
    ['raw UTF-8', `Subject: ${utf8('晴れ\ue63e')}\n\n`],
    ['raw Shift_JIS', `Subject: ${SHIFT_JIS_SUNNY}\nContent-Type: text/plain; charset=Shift_JIS\n\n`],
    [
      'an emoji split between words',
      `Subject: ${word('Shift_JIS', '\x90\xb0\x82\xea\xf8')}\n ${word('Shift_JIS', '\x9f')}\n\n`,
    ],
  ])('converts %s', async (_, text) => expect((await seen(text)).subject).toBe('晴れ☀'));

  it('converts a body that names no charset, and a file name in pieces', async () => {
    expect((await seen(`Subject: a\n\n${utf8('\ue6e2')}`)).text).toBe('1\u20e3');
    const name = "filename*0*=Shift_JIS'ja'%F8; filename*1*=%9F.bin";
    const { attachments } = await seen(`Content-Type: a/b\nContent-Disposition: attachment; ${name}\n\nx`);
    expect(attachments[0].filename).toBe('☀.bin');
  });

  const sunnyText = `Content-Type: text/plain; charset=Shift_JIS\n\n${SHIFT_JIS_SUNNY}\n`;
  it.each([
    ['Latin-1 with the same bytes', 'Subject: o\xf9r\nContent-Type: text/plain; charset=iso-8859-1\n\no\xf9r\n'],
    ['Shift_JIS without emoji', 'Content-Type: text/plain; charset=Shift_JIS\n\n\x90\xb0\n'],
    ['an attached text file', `Content-Disposition: attachment\n${sunnyText}`],
    ['signed mail', `Content-Type: multipart/signed; boundary=b\n\n--b\n${sunnyText}--b--\n`],
  ])('leaves alone %s', (_, text) => {
    const bytes = mail(text);
    expect(iphoneView(bytes)).toBe(bytes);
  });

  it('leaves alone malformed mail that has no emoji', () => {
    for (const bytes of Object.values(WRITTEN)) expect(iphoneView(bytes)).toBe(bytes);
  });
});
