import { expect, it } from 'vitest';
import { ANA, BEN, CY, DEE, picture, PNG, type User } from './support.ts';

export interface Cast {
  readonly ana: User;
  readonly ben: User;
  readonly cy: User;
  readonly dee: User;
  /** How many messages each of a mailbox's folders has. */
  countsOf(address: string): Promise<Record<string, number>>;
}

/** What holds whichever server carries the mail. */
export function stories(open: () => Promise<Cast>) {
  it('exchanges text and pictures, and edits and deletes them', async () => {
    const { ana, ben, countsOf } = await open();
    await ana.ok('PATCH', 'profile', { name: 'Ana Núñez', status: 'On call', photo: picture() });
    const typo = await ana.say(BEN, 'The link is dwon');
    const photo = await ben.say(ANA, { text: '鉄塔です', files: [picture('鉄塔.png')], replyTo: typo });
    await ana.ok('PATCH', `messages/${typo}`, { text: 'The link is down' });
    await ana.ok('PATCH', `messages/${typo}`, { text: `The link is up, "Ben B":${BEN}` });
    await ben.ok('PATCH', `messages/${photo}`, { text: 'The mast' });
    await ben.ok('DELETE', `messages/${await ben.say(ANA, 'Wrong window')}`);
    expect((await ben.call('PATCH', `messages/${typo}`, { text: 'Mine now' })).status).toBe(403);

    for (const [user, other] of [
      [ana, BEN],
      [ben, ANA],
    ] as const) {
      const messages = await user.messages(other);
      expect(messages).toMatchObject([
        { id: typo, from: ANA, name: 'Ana Núñez', state: 'edited', mine: user === ana, mentionsMe: user === ben },
        {
          id: photo,
          from: BEN,
          state: 'edited',
          text: 'The mast',
          replyTo: typo,
          files: [{ name: '鉄塔.png', type: 'image/png', size: 69 }],
        },
        { from: BEN, state: 'deleted', text: '' },
      ]);
      expect((await user.file(messages[1].files[0].id)).toString('base64')).toBe(PNG);
    }
    const { history } = await ben.ok('GET', `messages/${typo}`);
    expect(history.map(({ text }) => text)).toEqual(['The link is dwon', 'The link is down']);
    expect(await ben.conversation(ANA)).toMatchObject({ name: 'Ana Núñez', unread: 1, mentionsMe: true });
    const [contact] = (await ben.ok('GET', 'contacts')).contacts;
    expect(contact).toMatchObject({ address: ANA, status: 'On call', stored: false });
    expect((await ben.file(contact.photo.id)).toString('base64')).toBe(PNG);
    expect(await countsOf(BEN)).toMatchObject({ INBOX: 0, 'COI/CHATS': 7 });
  });

  it('makes, changes and leaves a group', async () => {
    const { ana, ben, cy, dee } = await open();
    const id = await ana.group('Night shift', [BEN, CY], { text: 'Welcome', avatar: picture() });
    await ben.ok('PATCH', `groups/${id}`, { name: 'Cut-over', add: [DEE], remove: [CY] });
    await dee.say(id, 'Glad to join');
    expect((await cy.conversation(id)).group).toMatchObject({ active: false, members: [ANA, BEN, DEE] });
    expect(await cy.texts(id)).toEqual(['Welcome']);
    expect((await cy.call('POST', `conversations/${id}/messages`, { text: 'Hello?' })).status).toBe(409);
    await ana.ok('POST', `groups/${id}/leave`);

    const seen = await dee.conversation(id);
    expect(seen).toMatchObject({ name: 'Cut-over', group: { members: [BEN, DEE], active: true, provisional: false } });
    expect((await dee.file(seen.group.avatar.id)).toString('base64')).toBe(PNG);
    expect((await ben.messages(id)).map(({ event, text }) => event ?? text)).toEqual([
      { kind: 'groupcreated' },
      { kind: 'groupchanged', name: 'Cut-over', added: [DEE], removed: [CY] },
      'Glad to join',
      { kind: 'groupleft' },
    ]);
    await dee.ok('PATCH', `groups/${id}`, { add: [CY] });
    expect((await cy.conversation(id)).group).toMatchObject({ active: true, members: [BEN, CY, DEE] });
  });

  it('votes on a poll, edits it and closes it', async () => {
    const { ana, ben, cy } = await open();
    const id = await ana.group('Window', [BEN, CY]);
    const poll = await ana.say(id, { poll: { title: 'When?', options: ['Monday', 'Tuesday'] }, pin: {} });
    const votersOf = async (user: User) =>
      (await user.ok('GET', `messages/${poll}`)).poll.options.map(({ voters }) => voters);
    await ben.ok('POST', `messages/${poll}/vote`, { options: [0] });
    await cy.ok('POST', `messages/${poll}/vote`, { options: [0, 1] });
    await ben.ok('POST', `messages/${poll}/vote`, { options: [1] });
    expect(await votersOf(cy)).toEqual([[CY], [BEN, CY]]);
    expect((await ben.call('POST', `messages/${poll}/vote`, { options: [2] })).json.detail).toBe(
      'options must be from 0 to 1.',
    );

    expect((await ana.call('PATCH', `messages/${poll}`, { pin: {} })).status).toBe(409);
    await ana.ok('PATCH', `messages/${poll}`, {
      poll: { title: 'When, again?', options: ['Mon', 'Tue', 'Wed'], showsInterim: false },
    });
    await ben.ok('POST', `messages/${poll}/vote`, { options: [2] });
    expect(await votersOf(ana)).toEqual([[], [], [BEN]]);
    expect(await votersOf(cy)).toEqual([undefined, undefined, undefined]);
    expect((await cy.conversation(id)).pinned.id).toBe(poll);

    expect((await ben.call('POST', `messages/${poll}/close`, { winner: 2 })).status).toBe(403);
    await ana.ok('POST', `messages/${poll}/close`, { winner: 0 });
    const { pinned, last } = await cy.conversation(id);
    expect(pinned).toBeUndefined();
    expect(last.poll).toMatchObject({
      closed: true,
      winner: 0,
      options: [{ voters: [] }, { voters: [] }, { voters: [BEN] }],
    });
    expect((await cy.call('POST', `messages/${poll}/vote`, { options: [0] })).status).toBe(409);
  });

  it('sends a receipt once, only with consent, and only for what was shown', async () => {
    const { ana, ben, countsOf } = await open();
    const read = async (messages?: string[]) =>
      (await ben.ok('POST', `conversations/${ANA}/read`, { messages })).receipts;
    const early = await ana.say(BEN, 'Before consent');
    expect(await read([early])).toBe(0);
    await ben.ok('PATCH', 'profile', { receipts: true });
    const asked = await ana.say(BEN, 'Please confirm');
    const quiet = await ana.say(BEN, { text: 'No need', receipt: false });
    await ana.say(BEN, 'Never shown');
    expect(await read([early, asked, quiet])).toBe(1);
    expect(await read([early, asked, quiet])).toBe(0);
    expect((await ben.conversation(ANA)).unread).toBe(1);
    expect(await read()).toBe(0);
    expect((await ben.conversation(ANA)).unread).toBe(0);
    expect((await ana.messages(BEN)).map(({ readBy }) => readBy)).toEqual([[], [BEN], [], []]);
    expect(await countsOf(ANA)).toMatchObject({ INBOX: 0, 'COI/CHATS': 5 });
  });

  it("files a blocked contact's mail away, until the block is lifted", async () => {
    const { ana, ben, countsOf } = await open();
    await ana.say(BEN, 'First');
    expect(await ben.ok('PATCH', `contacts/${ANA}`, { name: 'Alder NOC', blocked: true })).toMatchObject({
      blocked: true,
      hasDkim: false,
    });
    await ana.say(BEN, 'Second');
    expect(await ben.texts(ANA)).toEqual(['First']);
    expect(await ben.ok('PATCH', `contacts/${ANA}`, { blocked: false })).toMatchObject({
      blocked: false,
      name: 'Alder NOC',
    });
    await ana.say(BEN, 'Third');
    expect(await ben.texts(ANA)).toEqual(['First', 'Third']);
    expect(await countsOf(BEN)).toMatchObject({ INBOX: 0, BLOCKED: 1, 'COI/CHATS': 2, 'COI/CONTACTS': 1 });
  });
}
