/** Mails in the forms that the COI specification's examples have, with words of our own. */

const GROUP = '1234abcd4321';
const DATE = 'Wed, 4 Dec 2019 15:51:37 +0100';

type Fields = Record<string, string | undefined>;

const part = (fields: Fields, body: string) =>
  `${Object.entries(fields)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value}\n`))
    .join('')}\n${body}\n`;

export const mail = (fields: Fields, body: string) =>
  Buffer.from(
    part(
      {
        From: 'Ben <Ben@Birch.test>',
        To: 'ana@alder.test',
        Date: DATE,
        'Message-ID': '<coi$S25.28&8@birch.test>',
        'Chat-Version': '1.0',
        'MIME-Version': '1.0',
        ...fields,
      },
      body,
    ).replace(/\n/g, '\r\n'),
  );

export const multipart = (subtype: string, fields: Fields, ...parts: string[]) =>
  mail(
    { 'Content-Type': `multipart/${subtype};\n boundary="b/1"`, ...fields },
    `${parts.map((one) => `--b/1\n${one}`).join('')}--b/1--`,
  );

const words = (text: string) => part({ 'Content-Type': 'text/plain; Charset=UTF-8' }, text);
const html = (text: string, fields = {}) => part({ 'Content-Type': 'text/html', ...fields }, text);
const image = (fields = {}) =>
  part({ 'Content-Type': 'image/jpeg', 'Content-Transfer-Encoding': 'base64', ...fields }, 'AAEC');
export const json = (mark: string | undefined, value: object) =>
  part(
    {
      'Content-Type': 'application/json',
      'Content-Disposition': 'attachment;\n filename="a.json"',
      'Chat-Content': mark,
    },
    JSON.stringify({ 'coi-version': 1, ...value }),
  );
export const vcard = (...lines: string[]) =>
  part(
    { 'Content-Type': 'text/vcard', 'Content-Disposition': 'attachment; filename="contact.vcf"' },
    ['BEGIN:VCARD', 'VERSION:4.0', ...lines, 'END:VCARD'].join('\n'),
  );

const poll = { title: 'Which night?', options: [{ description: 'Monday' }, { description: 'Tuesday' }] };
const read = { title: 'Which night?', options: ['Monday', 'Tuesday'], showsInterim: true, closed: false };
const target = 'coi$434571BC.8070702@birch.test';
const plain = { 'Chat-Version': undefined, 'Message-ID': '<Z1@birch.test>' };
const inGroup = `<coi$group.${GROUP}.238788.AB29702@alder.test>`;
const report = (disposition: string) =>
  part(
    { 'Content-Type': 'message/disposition-notification' },
    `Final-Recipient: rfc822;ben@birch.test\nOriginal-Message-ID: <${target}>\nDisposition: ${disposition}`,
  );

/** Each with what it must be read as. */
export const SAMPLES: [name: string, bytes: Buffer, letter: object][] = [
  [
    'flowed text',
    mail(
      {
        'Content-Type': 'text/plain; format=flowed',
        Reference: `<${target}>`,
        'Disposition-Notification-To': 'Ben <ben@birch.test>',
      },
      'One long \nline\n >two',
    ),
    {
      from: 'ben@birch.test',
      name: 'Ben',
      date: Date.parse('2019-12-04T14:51:37Z'),
      text: 'One long line\n>two',
      parent: target,
      wantsReceipt: true,
    },
  ],
  [
    'a request for a receipt to someone else',
    mail({ 'Disposition-Notification-To': 'cy@cedar.test' }, 'a'),
    { wantsReceipt: false },
  ],
  [
    'alternatives',
    multipart('alternative', {}, html('<b>rich</b>'), words('plain'), html('advert', { 'Chat-Content': 'ignore' })),
    { text: 'plain', files: [] },
  ],
  [
    'a picture alone',
    mail(
      {
        'Content-Type': 'image/jpeg',
        'Content-Transfer-Encoding': 'base64',
        'Content-Disposition': 'inline; filename=earth.jpg; size=2048',
      },
      'AAEC',
    ),
    { text: '', files: [{ name: 'earth.jpg', type: 'image/jpeg', size: 3 }] },
  ],
  ['a preview', multipart('mixed', {}, image({ 'Chat-Content': 'preview' }), image()), { files: [{ size: 3 }] }],
  [
    'an extension',
    multipart('mixed', {}, words('Fallback'), json('com.example.event', {})),
    { text: 'Fallback', files: [] },
  ],
  ...['edit', 'ammend'].map((word): [string, Buffer, object] => [
    word,
    mail({ 'Chat-Content': `${word};\n reference=<${target}>` }, 'New'),
    { act: { kind: 'edit', target }, text: 'New' },
  ]),
  ...['delete', 'collapse', 'collapsed'].map((word): [string, Buffer, object] => [
    word,
    mail({ 'Chat-Content': `${word}; reference="<${target}>"` }, '(gone)'),
    { act: { kind: 'delete', target }, text: '' },
  ]),
  [
    'a reference that does not close',
    mail({ 'Chat-Content': `edit; reference=<${target}` }, 'New'),
    { act: { kind: 'edit', target } },
  ],
  [
    'a receipt with no words',
    multipart(
      'report; report-type=disposition-notification',
      { 'Disposition-Notification-To': 'ben@birch.test' },
      report('manual-action/MDN-sent-manually; displayed'),
    ),
    { act: { kind: 'receipt', target }, wantsReceipt: false },
  ],
  [
    'a report that it was deleted unread',
    multipart('report', plain, report('manual-action/MDN-sent-manually; deleted')),
    { act: { kind: 'receipt', target: '' } },
  ],
  [
    'a stored contact',
    multipart(
      'mixed',
      { 'COI-Token': '1-tbu+dg=-Js0c9gM0xZ1T=-5c4f90a2-\n 1e13380-future' },
      words('Do not delete'),
      json('contact', {
        'is me': false,
        'is visible': false,
        is_blocked: true,
        groups: ['work'],
        notification: { enabled: true, filter: 'mention' },
      }),
      vcard('EMAIL;TYPE=work:b2@birch.test', 'FN:Ben\\, B', 'BDAY:--0203'),
    ),
    {
      profile: { name: 'Ben, B' },
      storedContact: {
        addresses: ['ben@birch.test', 'b2@birch.test'],
        hashes: ['Js0c9gM0xZ1T='],
        isMe: false,
        visible: false,
        blocked: true,
        groups: ['work'],
        notify: 'mention',
      },
    },
  ],
  [
    'a block by any value',
    multipart('mixed', { 'COI-Blocked': 'no' }, json('contact', { notification: { 'is enabled': false } })),
    { storedContact: { blocked: true, notify: 'never' } },
  ],
  [
    'a profile',
    multipart(
      'mixed',
      {},
      words('Hello'),
      json('contactinfo', { content: 'contact', status: 'At home' }),
      vcard('FN:Ben', 'PHOTO:data:image/jpeg;base64,AA\n EC'),
    ),
    { text: 'Hello', files: [], profile: { name: 'Ben', status: 'At home', photo: { type: 'image/jpeg', size: 3 } } },
  ],
  [
    'a stored group',
    multipart(
      'mixed',
      {},
      json('group', {
        'coi-version': '1',
        group: { id: GROUP, name: 'Crew', participants: [{ 'email hash': 'AB'.repeat(32) }] },
      }),
    ),
    { groupId: GROUP, storedGroup: { name: 'Crew', members: ['ab'.repeat(32)] } },
  ],
  [
    'a new group',
    multipart(
      'mixed',
      { To: 'My Crew: ana@alder.test,cy@cedar.test;', 'Message-ID': inGroup },
      words('Hello'),
      json('groupinfo', {
        group: { name: 'Crew', participants: [{ email: 'Ana@alder.test' }, { email: 'ben@birch.test' }] },
      }),
    ),
    {
      groupId: GROUP,
      to: ['ana@alder.test', 'cy@cedar.test'],
      group: { name: 'Crew', members: ['ana@alder.test', 'ben@birch.test'] },
    },
  ],
  [
    'semicolons in To',
    mail({ To: 'ana@alder.test; "C; Y" <cy@cedar.test>', 'Message-ID': inGroup, 'Chat-Content': 'groupleft' }, 'Left'),
    { to: ['ana@alder.test', 'cy@cedar.test'], act: { kind: 'groupleft' } },
  ],
  [
    'a group ID that is too short',
    mail({ 'Message-ID': '<coi$group.12345678901.a@birch.test>' }, 'a'),
    { groupId: undefined },
  ],
  [
    'a request for a group',
    mail({ Reference: inGroup, 'Chat-Content': 'grouprequested' }, '(please)'),
    { groupId: GROUP, act: { kind: 'grouprequested' } },
  ],
  ['a private answer to a group', mail({ References: inGroup }, 'Between us'), { groupId: undefined }],
  [
    'a pin with a bare date',
    mail({ 'Content-Disposition': 'pinned;\n timeout=Thu, 5 Dec 2019 0:00:00 +0100' }, 'Pinned'),
    { text: 'Pinned', pin: { until: Date.parse('2019-12-04T23:00:00Z') } },
  ],
  [
    'a poll marked on its part',
    multipart('alternative', {}, html('Which?'), json('poll', { poll })),
    { text: '', poll: read },
  ],
  [
    'a poll marked on the mail',
    multipart(
      'alternative',
      { 'Chat-Version': '1.0;content=poll' },
      html('Which?'),
      json(undefined, { poll: { ...poll, data: 'AAEC' } }),
    ),
    { poll: { ...read, picture: undefined } },
  ],
  [
    'a poll of one option',
    multipart('alternative', {}, html('Only &quot;one&quot;'), json('poll', { poll: { options: [{}] } })),
    { text: 'Only "one"', poll: undefined },
  ],
  [
    'a vote',
    multipart('alternative', {}, html('Voted'), json(`pollvote;\n reference=<${target}>`, { votes: [1, 0, 1] })),
    { act: { kind: 'vote', target, choices: [0, 1] } },
  ],
  [
    'a close',
    multipart(
      'alternative',
      {},
      html('Closed'),
      json(`pollclose; reference=<${target}>`, { result: { index: 1, pinned: true } }),
    ),
    { act: { kind: 'close', winner: 1, staysPinned: true } },
  ],
  [
    'JSON of a later version',
    multipart('alternative', {}, words('Fallback'), json('poll', { 'coi-version': 2, poll })),
    { text: 'Fallback', poll: undefined },
  ],
  [
    'a vote that is no chat mail',
    multipart('alternative', plain, words('Voted'), json(`pollvote; reference=<${target}>`, { votes: [0] })),
    { act: undefined, text: 'Voted' },
  ],
  ['a From that hides a second sender', mail({ From: 'x; cy@cedar.test' }, 'a'), { from: 'unknown@invalid' }],
  [
    'an ordinary reply',
    mail({ ...plain, References: `${inGroup} <x@y>` }, 'On Monday, Ana wrote:\n> Ready?\n\nYes\n-- \nBen'),
    { isChat: false, groupId: GROUP, parent: 'x@y', text: 'Yes', folded: 'On Monday, Ana wrote:\n> Ready?\n-- \nBen' },
  ],
  [
    'an ordinary reply in HTML',
    mail(
      { ...plain, 'Content-Type': 'text/html', 'In-Reply-To': inGroup },
      '<style>p{}</style><p>S&#237; &lt;3</p><blockquote>Ready?</blockquote>',
    ),
    { groupId: GROUP, text: 'Sí <3', folded: '> Ready?' },
  ],
];
