import { expect, it } from 'vitest';
import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { letter, postOf } from './talk.ts';

const post = postOf(alone(embeddedHome, 'mail'));

it.each(['noc@xn--r8jz45g.jp', 'noc@xn--strae-oqa.example', 'a..b@example.org', 'a.@example.org', "o'b+c=d@localhost"])(
  'lets the mailbox %s send and receive by SMTP',
  async (address) => {
    const box = await post.admin.ok('PUT', `/mail/mailboxes/${address}`, {});
    const text = `From: ${address}\r\n${letter(1)}`;
    expect(await (await post.smtp(box)).mail(address, [address], text)).toMatch(/^250/);
    expect(await (await post.imap(box)).bodies()).toEqual([text]);
  },
);

it.each(['x@b..c', 'x@a,b', 'x@.b', 'x@b.'])('refuses %s, whose domain is none', async (address) => {
  const [{ address: own }, smtp] = [await post.mailbox(), await post.smtp()];
  expect([await smtp.mail(address, [own], letter(1)), await smtp.mail('', [address], letter(1))]).toEqual(
    Array(2).fill(`553 "${address}" is not an address with a domain.`),
  );
});
