import { describe, expect, it, onTestFinished } from 'vitest';
import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { letter, literal, postOf } from './talk.ts';

// Expected lines are from the docomo Mail IMAP Interface Specification 4.3, by the section named.
const post = postOf(alone(embeddedHome, 'mail'));
const SPAM = '&j,dg0TDhMPww6w-_&MMkwszDidSg-';
const FLAGS = '\\Answered \\Flagged \\Deleted \\Seen \\Draft $Forwarded Protected';
const OLD = '"01-Feb-1994 21:52:25 -0800"';

async function session(count = 0, settings = {}) {
  const box = await post.mailbox({ profile: 'docomo', spamFolder: true, ...settings });
  const imap = await post.docomo(box);
  for (let number = 1; number <= count; number++) await imap.append('INBOX', [OLD, letter(number)]);
  await imap.ok('SELECT INBOX');
  return Object.assign(imap, { box });
}

async function withSettings(settings) {
  await post.admin.ok('PUT', '/mail/settings', settings);
  onTestFinished(() => post.admin.ok('PUT', '/mail/settings', {}));
}

const names = async (imap) => (await imap.ok('LIST "" *')).map((line) => line.split('"/" ')[1]);

// Table 3.2-1: each command with good arguments, and the states that take it.
const [OUT, IN, SELECTED] = ['out', 'in', 'selected'];
const COMMANDS = [
  ['LOGIN ADDRESS SECRET', [OUT]],
  ['AUTHENTICATE PLAIN', [OUT], 'NO authenticate failed'],
  ...['LOGOUT', 'CAPABILITY', 'NOOP', 'ID NIL'].map((command) => [command, [OUT, IN, SELECTED]]),
  ['SELECT INBOX', [IN, SELECTED], 'OK [READ-WRITE] .'],
  ['EXAMINE INBOX', [IN, SELECTED], 'OK [READ-ONLY] .'],
  ...['CREATE new', 'DELETE none', 'RENAME old other', 'SUBSCRIBE x', 'UNSUBSCRIBE x', 'LIST "" *', 'LSUB "" *']
    .concat('STATUS INBOX (UNSEEN)', 'IDLE\r\nDONE', 'NAMESPACE', 'GETQUOTAROOT INBOX', 'GETQUOTA ""')
    .map((command) => [command, [IN, SELECTED]]),
  ['SETQUOTA "" (STORAGE 1)', [IN, SELECTED], 'NO setquota failed'],
  [`APPEND INBOX ${literal('x')}`, [IN, SELECTED], /^OK \[APPENDUID \d+ 2\] \.$/],
  ...['CHECK', 'CLOSE', 'EXPUNGE', 'SEARCH ALL', 'FETCH 1 UID', 'STORE 1 FLAGS ()']
    .concat('UID EXPUNGE 1', 'UID SEARCH ALL', 'UID FETCH 1 UID', 'UID STORE 1 FLAGS ()')
    .map((command) => [command, [SELECTED]]),
  ...['COPY 1 Sent', 'UID COPY 1 Sent'].map((command) => [command, [SELECTED], /^OK \[COPYUID \d+ 1 1\] \.$/]),
];

describe('the 34 commands', () => {
  it('are all in the table', () => expect(COMMANDS).toHaveLength(34));

  it.each(COMMANDS)('%s', async (command, states, good = 'OK .') => {
    const name = command.replace('UID ', '').split(/\s/)[0].toLowerCase();
    const bad = name === 'subscribe' || name === 'list' ? 'BAD .' : `BAD ${name} failed`;
    for (const state of [OUT, IN, SELECTED]) {
      const owner = await session(1);
      await owner.ok('CREATE old');
      const imap = state === SELECTED ? owner : await post.docomo(state === IN && owner.box);
      const line = command.replace('ADDRESS', owner.box.address).replace('SECRET', owner.box.secret);
      expect(await imap.imap(line.replace(/\r\nDONE|$/, ' (')), `${state}, with more`).toEqual([bad]);
      if (!states.includes(state)) expect(await imap.imap(line), state).toEqual([bad]);
      else
        expect(await imap.ending(line), state).toEqual(typeof good === 'string' ? good : expect.stringMatching(good));
    }
  });

  it.each(['MOVE 1 Sent', 'STARTTLS', 'ENABLE COI', 'UNSELECT', 'XYZZY', 'UID NOOP'])(
    'do not include %s',
    async (command) =>
      expect(await (await session(1)).imap(command)).toEqual([`BAD ${command.split(' ')[0].toLowerCase()} failed`]),
  );
});

describe('the fixed texts', () => {
  it('of a session', async () => {
    const imap = await post.docomo();
    expect(imap.greeting).toBe('* OK .');
    expect(await imap.ok('capability')).toEqual([
      '* CAPABILITY IMAP4rev1 NAMESPACE IDLE LITERAL+ UIDPLUS QUOTA AUTH=LOGIN ID',
    ]);
    expect(await imap.ok('ID ("name" "sodr" "version" NIL)')).toEqual(['* ID NIL']);
    expect(await imap.imap('LOGIN SMITH SESAME')).toEqual(['NO .']);
    for (const tag of ['123456789', '+a', '*a', 'a(b']) expect(await imap.ask(`${tag} LOGOUT`)).toBe(`${tag} BAD .`);
    expect(await imap.send('A023 LOGOUT\r\n').rest()).toEqual(['* BYE .', 'A023 OK .']);
  });

  it('of a folder', async () => {
    const imap = await session(2);
    await imap.ok('STORE 1 FLAGS (\\Seen \\Drafts)');
    const validity = expect.stringMatching(/^\* OK \[UIDVALIDITY \d+\] \.$/);
    const opened = (permanent) => [
      '* 2 EXISTS',
      '* 0 RECENT',
      validity,
      '* OK [UNSEEN 2] .',
      `* FLAGS (${FLAGS})`,
      `* OK [PERMANENTFLAGS (${permanent})] .`,
      '* OK [UIDNEXT 3] .',
    ];
    expect(await imap.ok('SELECT inbox')).toEqual(opened(FLAGS));
    expect(await imap.ok('EXAMINE INBOX')).toEqual(opened(''));
    expect([await imap.imap('STORE 1 FLAGS ()'), await imap.imap('EXPUNGE')]).toEqual([
      ['NO store failed'],
      ['NO expunge failed'],
    ]);
    expect(await imap.ok('UID FETCH 1 (FLAGS INTERNALDATE X-WHAT)')).toEqual([
      '* 1 FETCH (FLAGS (\\Seen \\Draft) INTERNALDATE "02-Feb-1994 14:52:25 +0900" X-WHAT NIL UID 1)',
    ]);
    expect(await imap.ok('STATUS INBOX (UIDNEXT MESSAGES)')).toEqual(['* STATUS INBOX (MESSAGES 2 UIDNEXT 3)']);
    expect(await imap.ok('NAMESPACE')).toEqual(['* NAMESPACE (("" "/")) NIL NIL']);
    expect(await imap.ok('GETQUOTAROOT INBOX')).toEqual([
      '* QUOTAROOT INBOX ""',
      '* QUOTA "" (STORAGE 1 1048576 MESSAGE 2 20000)',
    ]);
    expect(await imap.ok('LIST "" %')).toEqual(
      [
        '() "/" INBOX',
        '(\\Noinferiors) "/" Drafts',
        '() "/" Sent',
        '(\\Noinferiors) "/" Trash',
        `(\\Noinferiors) "/" ${SPAM}`,
      ].map((line) => `* LIST ${line}`),
    );
    for (const command of ['STATUS none (UNSEEN)', 'GETQUOTA qroot1', 'GETQUOTAROOT none', 'SELECT none'])
      expect(await imap.imap(command)).toEqual([`NO ${command.split(' ')[0].toLowerCase()} failed`]);
  });

  it('of news, in the order of 3.1.9, and none with a BAD or a quota', async () => {
    const imap = await session(3);
    const other = await post.docomo(imap.box);
    await other.ok('SELECT INBOX');
    await other.ok('STORE 1,3 +FLAGS (\\Deleted)');
    await other.ok('UID EXPUNGE 1');
    await other.append('INBOX', letter(4));
    for (const command of ['FETCH 9 UID', 'SEARCH FROM x', 'GETQUOTA ""', 'ID NIL'])
      expect((await imap.imap(command)).join()).not.toMatch(/EXISTS/);
    expect(await imap.ok('NOOP')).toEqual(['* 1 EXPUNGE', '* 3 EXISTS', '* 1 RECENT', '* 2 FETCH (FLAGS (\\Deleted))']);
  });

  it('of UID EXPUNGE, which renumbers after each (3.3.23.5)', async () => {
    const imap = await session(8);
    await imap.ok('STORE 4:8 +FLAGS.SILENT \\Deleted');
    expect(await imap.imap('UID EXPUNGE 5:7')).toEqual(['* 5 EXPUNGE', '* 5 EXPUNGE', '* 5 EXPUNGE', 'OK .']);
  });
});

describe('a login', () => {
  it("takes an account's ID and its password, on this port alone, by AUTHENTICATE too", async () => {
    const box = await post.mailbox({ accountId: 'smith#1', password: 'sesame{1}' });
    const imap = await post.docomo();
    expect([
      await imap.ask('a AUTHENTICATE LOGIN'),
      await imap.ask(btoa('smith#1\0')),
      await imap.ask(btoa('sesame{1}\0')),
    ]).toEqual(['+ ', '+ ', 'a OK .']);
    expect(await (await post.imap()).ending(`LOGIN ${box.address} "sesame{1}"`)).toMatch(/^NO/);
    for (const [field, value] of [
      ['accountId', 'short'],
      ['password', 'seven77'],
      ['password', 'x'.repeat(21)],
      ['password', 'sesame!!!'],
      ['accountId', 'SMITH#1'],
    ])
      expect((await post.admin.call('PUT', '/mail/mailboxes/odd@example.org', { [field]: value })).json.field).toBe(
        field,
      );
  });

  it('is refused after ten wrong guesses at a password, though the secret still works', async () => {
    const box = await post.mailbox({ password: 'password' });
    const imap = await post.docomo();
    expect((await imap.send(`a LOGIN ${box.address} guessing\r\n`.repeat(11)).rest()).slice(9)).toEqual([
      'a NO .',
      '* BYE .',
    ]);
    expect(await (await post.docomo()).imap(`LOGIN ${box.address} password`)).toEqual(['NO .']);
    await post.docomo(box);
  });
});

describe('folders', () => {
  it('are made only with the names and in the places of 2.3.1.1 and 3.3.6.4', async () => {
    const imap = await session();
    const ten = '&MEIwQjBCMEIwQjBCMEIwQjBCMEI-';
    for (const name of ['x'.repeat(30), `Sent/${'x'.repeat(30)}`, ten, 'SENT/blurdybloop/', 'inbox/a/b', 'a#b', 'a.b'])
      expect(await imap.ending(`CREATE ${name}`), name).toBe('OK .');
    expect(await names(imap)).toEqual(expect.arrayContaining(['Sent/blurdybloop', 'INBOX/a', 'INBOX/a/b']));
    const banned = [
      '"a%"',
      '"a*"',
      '"a\\""',
      '"a\\\\"',
      'a/#b',
      'a//b',
      'a/./b',
      'a/../b',
      '#a',
      '/a',
      './a',
      '../a',
      'a//',
      'a/.',
      'a/..',
      '.',
      '..',
      '&AAE-',
      '&x',
    ];
    for (const name of [
      ...banned,
      'x'.repeat(31),
      `INBOX/${'x'.repeat(25)}`,
      `${ten}x`,
      'Drafts/a',
      'Trash/a',
      `${SPAM}/a`,
      'inbox',
      'sent',
      'a.b',
    ])
      expect(await imap.imap(`CREATE ${name}`), name).toEqual(['NO create failed']);
  });

  it('number 50 on each side, with 300 subscriptions', async () => {
    const imap = await session();
    for (let at = 0; at < 50; at++)
      for (const side of [at % 2 ? 'INBOX/' : '', 'Sent/']) await imap.ok(`CREATE ${side}f${at}`);
    for (const name of ['more', 'INBOX/more', 'Sent/more'])
      expect(await imap.ending(`CREATE ${name}`)).toBe('NO create failed');
    for (let at = (await imap.ok('LSUB "" *')).length; at < 300; at++) await imap.ok(`SUBSCRIBE s${at}`);
    expect([await imap.ending('SUBSCRIBE more'), await imap.ending('SUBSCRIBE s299')]).toEqual(['NO .', 'OK .']);
  });

  it('are renamed with their children and their selection, on their own side', async () => {
    const imap = await session();
    await imap.ok('CREATE a/b');
    await imap.append('a/b', letter(1));
    await imap.ok('SELECT a/b');
    await imap.ok('RENAME a INBOX/c');
    expect([await imap.ok('FETCH 1 UID'), await names(imap)]).toEqual([
      ['* 1 FETCH (UID 1)'],
      expect.arrayContaining(['INBOX/c/b']),
    ]);
    for (const pair of [
      'INBOX/c Sent/c',
      'INBOX x',
      'Sent x',
      'Trash x',
      'none x',
      'INBOX/c Drafts',
      'INBOX/c Drafts/c',
      `INBOX/c ${'x'.repeat(29)}`,
      'INBOX/c INBOX/c/d',
    ])
      expect(await imap.imap(`RENAME ${pair}`), pair).toEqual(['NO rename failed']);
    for (const name of ['INBOX', 'SENT', 'Drafts', 'Trash', SPAM])
      expect(await imap.imap(`DELETE ${name}`)).toEqual(['NO delete failed']);
  });

  it.each([
    ['', 'INBOX'],
    ['Sent/', 'Sent'],
  ])('renamed from %j to below Trash give up their mail, and go', async (side, top) => {
    const imap = await session();
    await imap.ok(`CREATE ${side}a/b`);
    await imap.append(`${side}a`, letter(1), ['(Protected)', letter(2)]);
    await imap.append(`${side}a/b`, letter(3));
    await imap.ok(`SELECT ${side}a`);
    expect(await imap.imap(`RENAME ${side}a Trash/a`)).toEqual(['OK .']);
    expect([await imap.bodies('Trash'), await imap.bodies(top), (await names(imap)).length]).toEqual([
      [letter(1), letter(3)],
      [letter(2)],
      5,
    ]);
  });

  it('are not listed from a reference that names none (3.3.11.2.1, 3.3.12.2.1)', async () => {
    const imap = await session();
    for (const command of ['CREATE Sent/a', 'SUBSCRIBE Sent/a', 'SUBSCRIBE gone/a']) await imap.ok(command);
    for (const command of ['LIST Se *', 'LIST gone ""', 'LSUB gone/ %'])
      expect(await imap.imap(command), command).toEqual(['OK .']);
    for (const verb of ['LIST', 'LSUB']) expect(await imap.ok(`${verb} SENT/ %`)).toEqual([`* ${verb} () "/" Sent/a`]);
    expect(await imap.ok('LIST inbox *')).toEqual(['* LIST () "/" INBOX']);
  });

  it('with a banned name are listed, but not selected or renamed', async () => {
    const imap = await session();
    await (await post.imap(imap.box)).ok('CREATE "50%"');
    expect(await imap.ok('LIST "" 5*')).toEqual(['* LIST (\\Noselect) "/" "50%"']);
    expect([await imap.ending('SELECT "50%"'), await imap.ending('RENAME "50%" half')]).toEqual([
      'NO select failed',
      'NO rename failed',
    ]);
  });
});

describe('messages', () => {
  it('are copied by the table of 3.3.21.4, with their dates and flags', async () => {
    const imap = await session();
    const folders = ['INBOX', 'in', 'Sent', 'Sent/out', 'Drafts', 'Trash', SPAM];
    const filler = await post.imap(imap.box);
    for (const name of ['in', 'Sent/out']) await imap.ok(`CREATE ${name}`);
    for (const name of folders) await filler.append(name, [`(\\Flagged) ${OLD}`, letter(1)]);
    const table = [];
    for (const from of folders) {
      await imap.ok(`SELECT ${from}`);
      table.push('');
      for (const to of folders)
        table[table.length - 1] += (await imap.ending(`COPY 1 ${to}`)) === 'NO copy failed' ? 'x' : 'o';
    }
    expect(table).toEqual([...Array(6).fill('oooooox'), 'ooxxxox']);
    await imap.ok('SELECT Trash');
    expect(await imap.ok('FETCH 8 (FLAGS INTERNALDATE)')).toEqual([
      '* 8 FETCH (FLAGS (\\Flagged) INTERNALDATE "02-Feb-1994 14:52:25 +0900")',
    ]);
    expect(await imap.imap('COPY 1 none')).toEqual(['NO [TRYCREATE] copy failed']);
  });

  it('that are missing fail FETCH and STORE only if all are, and COPY if any is', async () => {
    const imap = await session(1);
    const endings = [];
    for (const command of [
      'FETCH 1:2 UID',
      'FETCH 2 UID',
      'STORE 1,5 FLAGS ()',
      'STORE 5 FLAGS ()',
      'COPY 1:2 Sent',
      'UID FETCH 9 UID',
      'UID COPY 9 Sent',
    ])
      endings.push(await imap.ending(command));
    expect(endings).toEqual(['OK .', 'BAD fetch failed', 'OK .', 'BAD store failed', 'NO copy failed', 'OK .', 'OK .']);
  });

  it("show NIL for an address's route, in an attached message too (3.3.19.2.1.3)", async () => {
    const imap = await session();
    const to = 'To: <@relay.test:u@v.test>\r\n';
    await imap.append('INBOX', `${to}Content-Type: message/rfc822\r\n\r\n${to}\r\nx\r\n`);
    const standard = await post.imap(imap.box);
    await standard.ok('SELECT INBOX');
    for (const item of ['ENVELOPE', 'BODY', 'BODYSTRUCTURE']) {
      expect((await imap.ok(`FETCH 1 ${item}`))[0]).toContain('((NIL NIL "u" "v.test"))');
      expect((await standard.ok(`FETCH 1 ${item}`))[0]).toContain('((NIL "@relay.test" "u" "v.test"))');
    }
  });

  it('answer an undefined item with NIL, even one with a section (3.3.19.4)', async () =>
    expect(await (await session(1)).ok('FETCH 1 (BINARY[1] BINARY.PEEK[]<0.9> UID)')).toEqual([
      '* 1 FETCH (BINARY[1] NIL BINARY.PEEK[]<0.9> NIL UID 1)',
    ]));

  it('are appended within the limits, without the NULs that pad them', async () => {
    const imap = await session(0, { quota: { bytes: 2 ** 30, messages: 2 } });
    expect([await imap.ask('a APPEND Sent (\\Seen) {3}'), await imap.ask('a\0\0')]).toEqual([
      '+ .',
      expect.stringMatching(/^a OK \[APPENDUID \d+ 1\] \.$/),
    ]);
    expect(await imap.imap(`APPEND Sent ${literal('a\0b')}`)).toEqual(['BAD append failed']);
    expect(await imap.imap(`APPEND Sent ($MDNSent) ${literal('a')}`)).toEqual(['BAD append failed']);
    expect(await imap.imap(`APPEND none ${literal('a')}`)).toEqual(['NO [TRYCREATE] append failed']);
    const most = 10 * 2 ** 20;
    for (const rest of [`${SPAM} ${literal('a')}`, `Sent {${most + 1}}`, `Sent ${literal('x'.repeat(most + 1))}`])
      expect(await imap.imap(`APPEND ${rest}`)).toEqual(['NO append failed']);
    await imap.append('Drafts', 'x'.repeat(most));
    expect([await imap.imap(`APPEND Sent ${literal('a')}`), await imap.bodies('Sent')]).toEqual([
      ['NO append failed'],
      ['a'],
    ]);
  });

  it('are searched by 23 keys, in two charsets', async () => {
    const imap = await session(2);
    await imap.ok('STORE 2 FLAGS (\\Draft $Forwarded)');
    const found = async (keys) => (await imap.ok(`SEARCH ${keys}`))[0].slice('* SEARCH'.length).trim();
    const expected = {
      '1 2': [
        '1:*',
        'ALL',
        'BEFORE 3-Feb-1994',
        'ON 2-Feb-1994',
        'SINCE 2-Feb-1994',
        'OLD',
        'UNANSWERED',
        'UNDELETED',
        'UNFLAGGED',
        'UNSEEN',
        'OR 1 2',
        'CHARSET iso-2022-jp ALL',
      ],
      '': ['ANSWERED', 'DELETED', 'FLAGGED', 'NEW', 'RECENT', 'SEEN', 'TEXT Hello', 'BODY Hello'],
      1: ['UNDRAFTS', 'UNKEYWORD $Forwarded', 'NOT 2'],
      2: ['DRAFTS', 'DRAFT', 'KEYWORD $Forwarded', 'UID 2'],
    };
    for (const [numbers, searches] of Object.entries(expected))
      for (const keys of searches) expect(await found(keys), keys).toBe(numbers);
    for (const keys of [
      'BCC a',
      'CC a',
      'FROM a',
      'HEADER a b',
      'LARGER 1',
      'SMALLER 1',
      'SUBJECT a',
      'TO a',
      ...['BEFORE', 'ON', 'SINCE'].map((key) => `SENT${key} 1-Feb-1994`),
    ])
      expect(await imap.imap(`SEARCH ${keys}`)).toEqual(['BAD search failed']);
    expect(await imap.imap('SEARCH CHARSET UTF-8 ALL')).toEqual(['NO search failed']);
  });
});

describe('protected mail', () => {
  it('takes \\Deleted only by a replacement, and survives EXPUNGE, CLOSE and DELETE', async () => {
    const imap = await session();
    await imap.ok('CREATE a');
    await imap.append('a', [`(Protected) ${OLD}`, letter(1)], [OLD, letter(2)]);
    await imap.ok('SELECT a');
    expect(await imap.ok('STORE 1 +FLAGS (\\Deleted \\Seen)')).toEqual(['* 1 FETCH (FLAGS (\\Seen Protected))']);
    expect(await imap.ok('STORE 1 FLAGS (\\Deleted Protected)')).toEqual(['* 1 FETCH (FLAGS (\\Deleted Protected))']);
    expect([await imap.imap('EXPUNGE'), await imap.imap('CLOSE'), await imap.imap('DELETE a')]).toEqual([
      ['OK .'],
      ['OK .'],
      ['NO delete failed'],
    ]);
    expect(await imap.bodies('a')).toEqual([letter(1)]);
  });

  it('cannot be made in spam, or past the limit', async () => {
    await withSettings({ docomoProtected: 2 });
    const imap = await session(3);
    await (await post.imap(imap.box)).append(SPAM, [OLD, letter(1)]);
    await imap.ok(`SELECT ${SPAM}`);
    expect(await imap.ok('STORE 1 +FLAGS Protected')).toEqual(['* 1 FETCH (FLAGS ())']);
    await imap.ok('SELECT INBOX');
    await imap.ok('STORE 1:3 +FLAGS.SILENT Protected');
    expect(await imap.ok('SEARCH KEYWORD Protected')).toEqual(['* SEARCH 1 2']);
  });

  it('survives trimming, which keeps the message that would bring the mailbox under its quota (3.3.28.4)', async () => {
    const quota = { bytes: 2 ** 20, messages: 3 };
    const imap = await session(1, { quota });
    await imap.ok('STORE 1 FLAGS Protected');
    const smtp = await post.smtp();
    for (const number of [2, 3, 4, 5, 6])
      expect(await smtp.mail('', [imap.box.address], letter(number))).toMatch(/^250/);
    expect(await imap.ok('GETQUOTA ""')).toEqual(['* QUOTA "" (STORAGE 1 1024 MESSAGE 3 3)']);
    await post.wait(3600);
    expect(await (await post.docomo(imap.box)).bodies()).toEqual([1, 5, 6].map((number) => letter(number)));
  });
});

describe('the timers of 3.4', () => {
  it.each([
    ['before a login', 3, () => post.docomo()],
    ['after it', 40, () => session()],
  ])('end a session that is silent %s for %i minutes', async (_, minutes, open) => {
    const imap = await open();
    await post.wait(minutes * 60 - 1);
    await imap.ok('NOOP');
    await post.wait(minutes * 60 - 1);
    await imap.ok('NOOP');
    await post.wait(minutes * 60);
    expect(await imap.rest()).toEqual(['* BYE .']);
  });

  it('end IDLE after 30 minutes', async () => {
    const imap = await session();
    expect(await imap.ask('a IDLE')).toBe('+ .');
    await post.wait(30 * 60 - 1);
    expect([await imap.ask('DONE'), await imap.ask('b IDLE')]).toEqual(['a OK .', '+ .']);
    await post.wait(30 * 60);
    expect(await imap.rest()).toEqual(['* BYE .']);
  });

  it('keep a message recent for a day, in every session', async () => {
    const { box } = await session();
    await (await post.smtp()).mail('', [box.address], letter(1));
    const recent = async () => (await (await post.docomo(box)).ok('SELECT INBOX'))[1];
    await post.wait(86_399);
    expect([await recent(), await recent()]).toEqual(['* 1 RECENT', '* 1 RECENT']);
    await post.wait(1);
    expect(await recent()).toBe('* 0 RECENT');
  });
});

describe('the server says BYE', () => {
  it('to anything but DONE in IDLE', async () =>
    expect(await (await session()).send('a IDLE\r\nb NOOP\r\n').rest()).toEqual(['+ .', '* BYE .']));

  it('past its rate of commands', async () => {
    await withSettings({ docomoCommandsASecond: 20 });
    expect((await (await post.docomo()).send('a NOOP\r\n'.repeat(100)).rest()).at(-1)).toBe('* BYE .');
  });

  it('past its connections', async () => {
    await post.docomo();
    await withSettings({ connections: 1 });
    const imap = await post.docomo();
    expect([imap.greeting, await imap.rest()]).toEqual(['* BYE .', []]);
  });
});

it('refuses IDLE during maintenance, and ends one that is under way', async () => {
  const imap = await session();
  await imap.ask('a IDLE');
  await withSettings({ maintenance: true });
  expect([await imap.line(), await imap.imap('IDLE')]).toEqual(['a NO idle failed', ['NO idle failed']]);
});
