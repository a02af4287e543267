import { expect, it, onTestFinished } from 'vitest';
import { forgetChat } from '../../../shared/mail/chat/filing.ts';
import { openHubAccount } from '../../../shared/mail/chat/hub-account.ts';
import { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { mailboxKey } from '../../../shared/mail/mailboxes.ts';
import { put } from '../../../shared/platform/store/store.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { mail } from './samples.ts';
import { ANA } from './support.ts';

it('reads a long history over several requests, each mail once, and keeps nothing of mail that is gone', async () => {
  const { platform, close } = await embeddedHome.openPlatform();
  onTestFinished(close);
  await platform.store.write([put(mailboxKey(ANA), { address: ANA, profile: 'standard', sendsAs: [] })]);
  const mailstore = await Mailstore.open(platform, ANA);
  const mails = Array.from({ length: 350 }, (_, at) => ({
    bytes: mail({ 'Message-ID': `<coi$${at}@birch.test>` }, `${at}`),
  }));
  await mailstore.add(await mailstore.folders.ensure('INBOX'), mails);

  let reads = 0;
  const store = new Proxy(platform.store, {
    get:
      (real, name) =>
      (...args) => {
        if (name === 'getMany') reads += args[0].filter(({ sk }) => sk === 'bytes').length;
        return real[name](...args);
      },
  });
  /** Each is a new process, which remembers nothing. */
  const request = async (readingMs?: number) =>
    (await openHubAccount({ ...platform, store, host: { ...platform.host } }, ANA, readingMs)).list('chats');
  const left = [];
  while (!(await request(-1).catch((error) => void left.push([error.status, error.members.left]))));
  // First INBOX is filed, and then chat is read.
  expect(left).toEqual([250, 150, 50, 350, 250, 150].map((count) => [503, count]));
  expect(reads).toBe(2 * 350);
  const held = await request();
  expect(held.map(({ letter }) => letter.text)).toEqual(mails.map((_, at) => `${at}`));
  expect(reads).toBe(2 * 350);

  const kept = async () => (await platform.store.query({ pk: `mail.chat#${ANA}#chats` })).rows.length;
  await mailstore.expunge(
    await mailstore.folders.require('COI/CHATS'),
    held.slice(10).map(({ uid }) => uid),
  );
  expect([(await request()).length, await kept()]).toEqual([10, 10]);
  await mailstore.add(await mailstore.folders.require('INBOX'), mails.slice(10, 11));
  expect((await request()).length, 'a delivery that was under way is filed too').toBe(11);
  await forgetChat(platform.store, ANA);
  expect(await kept()).toBe(0);
  expect((await request()).slice(0, 10)).toEqual(held.slice(0, 10));
});
