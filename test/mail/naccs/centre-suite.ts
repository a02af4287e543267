import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import { Talk } from '../talk.ts';
import {
  CENTRE,
  EDIFACT,
  edifact,
  INTERCHANGE,
  NIHON,
  plain,
  read,
  request,
  withFile,
  type Customs,
} from './customs.ts';

const OK = { output: '*NOTICE', fields: { code: '00000' } };

export function requestsToTheCore(customs: Customs) {
  describe('the core', () => {
    it('gets two requests of one HELO session as JSON, with the password masked everywhere', async () => {
      const [user, got] = [await customs.user(), []];
      await customs.webhook(
        (asked, { authorization }) => (got.push({ ...asked, authorization }), [200, { results: [OK] }]),
      );
      const texts = ['ONE', 'TWO'].map((tag) => request(user, { tag, lines: ['.A1   ', `${NIHON}    `, '  1.5'] }));
      await customs.send(
        user,
        texts.map((text) => plain(user.address, text)),
      );
      await until(async () => (await customs.exchanges(user.id)).every(({ state }) => state === 'answered'));
      const expected = {
        procedure: 'DEMO',
        userCode: user.id.slice(0, 5),
        identification: '001',
        reference: 'REF',
        system: '1',
        attempt: 1,
        authorization: 'Bearer tok',
      };
      expect(got.toSorted((a, b) => a.tag.localeCompare(b.tag))).toMatchObject(
        texts.map((text) => ({
          ...expected,
          fields: { number: '.A1', goods: '日本', weights: ['1.5'] },
          message: btoa(text.replace('PASSWORD', '********')),
        })),
      );
      const journal = await customs.post.admin.get(`/mail/exchanges/naccs-centre/${got[0].id}`);
      expect(journal.steps.map(({ outcome }) => outcome)).toEqual(['waiting', 'waiting', 'answered']);
      expect(JSON.stringify([got, journal, await customs.post.admin.get('/mail/journal/staff')])).not.toMatch(
        /PASSWORD|"tok"/,
      );
      await customs.settle();
      expect((await customs.collect(user)).map((mail) => read(mail).tag).sort()).toEqual(['ONE', 'TWO']);
    });

    it('gets files, XML and EDIFACT with their bytes intact', async () => {
      await customs.set({ core: 'queue' });
      const [a, b, c, d] = [
        await customs.user(),
        await customs.user(),
        await customs.user({ edifact: true }),
        await customs.user({ edifact: true }),
      ];
      const pdf = Buffer.alloc(500_000, '\0\xff\r\n.', 'latin1');
      const xml = `<?xml version="1.0" encoding="EUC-JP" standalone="no" ?>\r\n<RootElement>${NIHON}</RootElement>\r\n`;
      await customs.send(a, [withFile(a.address, request(a), pdf.toString('base64').replace(/.{76}/g, '$&\r\n'))]);
      await customs.send(b, [
        plain(b.address, xml, 'Content-Type:Text/xml; charset="EUC-JP"\r\nContent-Transfer-Encoding:8bit'),
      ]);
      await customs.send(c, [edifact(c.address)], EDIFACT);
      // Figure 4.3.14, whose first part has no blank line, and a second file that does not count.
      const part = (name, text) =>
        `--Y\r\nContent-Type:Text/plain; name="${name}" \r\nContent-Transfer-Encoding:Quoted-printable\r\n\r\n${text}\r\n`;
      const parts = `--Y\r\nContent-Type:Text/plain\r\nContent-Transfer-Encoding:7bit\r\nHello\r\n\r\n${part('a1.EDI', INTERCHANGE.replace("'", '=27=\r\n'))}${part('b.edi', 'x')}--Y--\r\n`;
      await customs.send(
        d,
        [plain(d.address, parts, 'Date:3 Mar 2026 11:00 +0900\r\nContent-Type:multipart/mixed; boundary="Y"')],
        EDIFACT,
      );

      const taken = [...(await customs.take()), ...(await customs.take())].toSorted((x, y) =>
        x.user.localeCompare(y.user),
      );
      expect(taken).toMatchObject([
        { form: 'edi', files: [{ name: 'a.pdf', type: 'application/pdf', size: pdf.length }] },
        { form: 'xml', xml: xml.replace(NIHON, '日本'), message: btoa(xml) },
        ...Array(2).fill({
          form: 'edifact',
          edifact: INTERCHANGE,
          interchange: { reference: 'R1', messages: ['CUSCAR'] },
        }),
      ]);
      const file = await fetch(`${customs.core.url}/mail/naccs/core/requests/${taken[0].id}/files/1`, {
        headers: { authorization: `Bearer ${customs.core.secret}` },
      });
      expect(Buffer.from(await file.arrayBuffer()).equals(pdf)).toBe(true);
      for (const one of taken) await customs.answer(one, one.form === 'edifact' ? { edifact: INTERCHANGE } : OK);
      await customs.settle();
      const [mail] = await customs.collect(c);
      expect(mail).toMatch(
        /^From:NACCS@EDIFACT.PROD.NACCS6\r\n.*BASE64\r\nContent-Disposition:attachment; filename="SEANACCS.B64"/s,
      );
      expect(atob(mail.split('\r\n\r\n')[1])).toBe(INTERCHANGE);
    });

    it("takes one user code's requests one at a time, while others go on, and again if it does not answer", async () => {
      await customs.set({ core: 'queue' });
      const [one, other] = [await customs.user(), await customs.user()];
      const colleague = await customs.user({}, `${one.id.slice(0, 5)}002`);
      for (const [user, tag] of [
        [one, 'A'],
        [colleague, 'B'],
        [other, 'C'],
      ])
        await customs.send(user, [plain(user.address, request(user, { tag }))]);
      const first = (await Promise.all([customs.take(), customs.take()])).flat();
      expect([first.map(({ tag }) => tag).sort(), await customs.take()]).toEqual([['A', 'C'], []]);
      const wrong = await customs.core.call('POST', `/mail/naccs/core/requests/${first[0].id}/results`, {
        results: [OK, { output: 'ECHO', fields: { goods: '日本日本語' } }],
      });
      expect([wrong.status, wrong.json.detail]).toEqual([
        400,
        expect.stringContaining('results[1] is wrong: fields.goods takes 10 bytes'),
      ]);
      for (const taken of first)
        expect([await customs.answer(taken, OK), await customs.answer(taken, OK)]).toEqual([
          { filed: 1 },
          { filed: 0 },
        ]);
      await customs.set({ core: 'queue', answerSeconds: 1 });
      expect(await customs.take()).toMatchObject([{ tag: 'B', attempt: 1 }]);
      const again = await until(async () => (await customs.take())[0]);
      expect(again).toMatchObject({ tag: 'B', attempt: 2 });
      await customs.answer(again);
    });
  });
}

export function theMailServer(customs: Customs, otherPorts: () => Promise<{ pop3Port: number }>) {
  const { post } = customs;

  describe('a notice', () => {
    it('of type R has the tag of a request that is wrong, and says why', async () => {
      const user = await customs.user();
      const faults = [
        ['A0004', { password: 'WRONG' }],
        ['A0001', { procedure: 'XYZ' }],
        ['A0003', { id: 'u-001001' }],
        ['A0005', { id: 'NOONE001' }],
        ['A0008', { length: 420 }],
        ['A0009', { system: '9' }],
        ['A0009', { procedure: NIHON }],
        ['P0001', { lines: ['short'] }],
        ['P0001', { lines: ['A     ', '        '] }],
      ];
      await customs.send(
        user,
        faults.map(([, changes], at) => plain(user.address, request(user, { ...changes, tag: `T${at}` }))),
      );
      const notices = (await customs.collect(user)).map(read).sort((a, b) => a.tag.localeCompare(b.tag));
      expect(notices).toMatchObject(
        faults.map(([code], at) => ({
          type: 'R',
          routing: 'Q',
          tag: `T${at}`,
          reference: 'REF',
          lines: [code, expect.stringMatching(/\w\.$/)],
        })),
      );
      expect(notices[7].lines[1]).toBe('fields.number has 5 bytes, and must be padded to exactly 6.');
      expect((await customs.exchanges(user.id)).map(({ state }) => state)).toEqual(faults.map(() => 'refused'));
    });
  });

  it('the journal has no password of a request that is misshapen', async () => {
    const user = await customs.user();
    const text = request(user);
    const misshapen = [
      text + text,
      `Dear NACCS,\r\n${text}`,
      text.replace('PASSWORD    ', '    PASSWORD'),
      '<?xml version="1.0" encoding="EUC-JP"?>\r\n<Key>PASSWORD</Key>\r\n',
    ];
    await customs.send(
      user,
      misshapen.map((one) => plain(user.address, one)),
    );
    const exchanges = await customs.exchanges(user.id);
    expect(exchanges.map(({ state }) => state)).toEqual(misshapen.map(() => 'refused'));
    for (const { id } of exchanges)
      expect(JSON.stringify(await post.admin.get(`/mail/exchanges/naccs-centre/${id}`))).not.toMatch(/PASS|WORD/);
  });

  it('a result in XML has the header of table 4-3-8, as any other', async () => {
    const [user, xml] = [await customs.user(), '<?xml version="1.0" encoding="EUC-JP"?><a>日本</a>'];
    await customs.core.ok('POST', '/mail/naccs/core/results', { results: [{ to: user.id, xml }] });
    await customs.settle();
    expect((await customs.collect(user))[0].split('\r\n').slice(-5)).toEqual([
      ...['Content-Type:Text/plain; charset="EUC-JP"', 'Content-Transfer-Encoding:8bit'],
      ...['', xml.replace('日本', NIHON), ''],
    ]);
  });

  it('each discard leaves its reason, and sends no mail', async () => {
    const [user, sea] = [await customs.user(), await customs.user({ edifact: true })];
    const without = (name, mail) => mail.replace(new RegExp(`^${name}:.*\r\n`, 'im'), '');
    const [text, xml] = [request(user), plain(user.address, '<a/>\r\n', 'Content-Type:Text/xml')];
    const filed = withFile(user.address, text, 'YQ==');
    await customs.send(user, [
      without('From', plain('', text)),
      plain(`${user.id}@example.org`, text),
      plain(`${user.id}@PROD.NACCS6`, text),
      without('Mime-Version', xml),
      without('Mime-Version', filed),
      without('Content-Type', filed),
    ]);
    const names = ['Mime-Version', 'Content-Type', 'Content-Transfer-Encoding', 'Date'];
    await customs.send(
      sea,
      [edifact('NOONE001@EDIFACT.PROD.NACCS6'), ...names.map((name) => without(name, edifact(sea.address)))],
      EDIFACT,
    );
    const { exchanges } = await post.admin.get('/mail/exchanges/naccs-centre?state=discarded');
    expect(exchanges.map(({ reason }) => reason).reverse()).toEqual(
      [
        'From is missing',
        'XXX.XXX.NACCS6',
        'XXX.XXX.NACCS6',
        'MIME-Version',
        'MIME-Version',
        'Content-Type',
        'not registered',
        'MIME-Version',
        ...names.slice(1),
      ].map((word) => expect.stringContaining(word)),
    );
    expect([await customs.collect(user), await customs.collect(sea)]).toEqual([[], []]);
  });

  it('SMTP gives the errors of table 4.3.3', async () => {
    const user = await customs.user();
    const smtp = await Talk.open(post.ports.smtpPort);
    const from = `MAIL FROM:<${user.address}>`;
    const dialogue = [
      [from, 503],
      ['HALO X', 500],
      ['HELO GW.MAIL.PROD.NACCS6', 250],
      [`RCPT TO:<${CENTRE}>`, 503],
      ['MAIL FROM:', 501],
      ['MAIL FROM:<a@example.org>', 553],
      [from, 250],
      [from, 503],
      ['DATA', 503],
      ['RCPT TO:', 501],
      ['RCPT TO:<NACCS@MAIL.PROD.NACCS5>', 553],
      [`RCPT TO:<${user.address}>`, 553],
      ['RSET', 250],
      ['HELO', 500],
      // As table 4.3.2 writes them.
      [`MAIL FROM: ${user.address}`, 250],
      [`RCPT TO:${CENTRE}`, 250],
      ['QUIT', 221],
    ];
    for (const [command, code] of dialogue) expect((await smtp.smtp(command)).slice(0, 3), command).toBe(`${code}`);
    expect(await (await post.smtp()).smtp('MAIL FROM: a@example.org')).toMatch(/^501/);
    expect(await (await post.smtp()).mail('a@example.org', [CENTRE], 'x\r\n')).toMatch(/^553/);
    expect((await customs.exchanges(user.address))[0]).toMatchObject({
      state: 'refused',
      reason: expect.stringMatching(/^553 The recipient/),
    });
    await customs.set({ requireLogin: true });
    expect(await (await customs.smtp()).mail(user.address, [CENTRE], 'x\r\n')).toMatch(/^530/);
    expect(await (await post.smtp(user)).mail(user.address, [CENTRE], plain(user.address, request(user)))).toMatch(
      /^250/,
    );
  });

  describe('POP3', () => {
    const logIn = async (port, name, secret) => {
      const pop3 = await Talk.open(port);
      await pop3.ask(`USER ${name}`);
      return Object.assign(pop3, { reply: await pop3.ask(`PASS ${secret}`) });
    };

    it('allows one session, and none for three minutes after a QUIT, across processes', async () => {
      const [user, ports] = [await customs.user(), [post.ports.pop3Port, (await otherPorts()).pop3Port]];
      await customs.send(user, [plain(user.address, request(user))]);
      const first = await logIn(ports[0], user.id.toLowerCase(), user.secret);
      for (const port of ports)
        expect((await logIn(port, user.address, user.secret)).reply).toMatch(/^-ERR \[IN-USE\]/);
      expect((await logIn(ports[1], user.id, user.password)).reply).toMatch(/^-ERR \[AUTH\]/);
      await first.ask('DELE 1');
      await post.wait(119);
      expect(await first.ask('STAT')).toBe('+OK 0 0');
      await post.wait(120);
      expect(await first.rest()).toEqual([expect.stringMatching(/^-ERR .*silent/)]);

      // It never said QUIT, so its DELE is undone and there is no gap.
      const second = await logIn(ports[1], user.address, user.secret);
      expect([(await second.ask('STAT')).split(' ')[1], await second.ask('QUIT')]).toEqual(['1', '+OK Goodbye.']);
      await post.wait(179);
      expect((await logIn(ports[0], user.id, user.secret)).reply).toMatch(/^-ERR \[LOGIN-DELAY\] .* 1 are left/);
      await post.wait(1);
      expect((await logIn(ports[0], user.id, user.secret)).reply).toMatch(/^\+OK/);
      expect(await (await post.imap()).ending(`LOGIN ${user.address} ${user.secret}`)).toMatch(/^NO \[NOPERM\]/);
    });

    it('dates a result by its collection, and keeps it for seven days with the day of filing', async () => {
      const user = await customs.user();
      const moveTo = (time) => post.admin.ok('POST', '/sandbox/clock', { to: `2026-04-${time}+09:00` });
      for (const [time, tag] of [
        ['01T23:59:00', 'FIRST'],
        ['02T00:00:00', 'SECOND'],
      ]) {
        await moveTo(time);
        await customs.send(user, [plain(user.address, request(user, { tag }))]);
      }
      await moveTo('08T00:26:00');
      const pop3 = await customs.pop3(user);
      const [size] = [Number((await pop3.ask('LIST 2')).split(' ')[2]), await pop3.ask('QUIT')];
      await moveTo('08T00:30:00');
      const mails = await customs.collect(user);
      expect(mails.map((mail) => [read(mail).tag, mail.length])).toEqual([['SECOND', size]]);
      expect(mails[0].slice(0, mails[0].indexOf('\r\n\r\n')).split('\r\n')).toEqual([
        ...[
          `From:${CENTRE}`,
          `To:${user.address}`,
          'Date:Wed, 08 Apr 2026 00:30:00 +0900',
          'Subject:00000',
          'MIME-Version:1.0',
        ],
        ...['Content-Type:Text/plain; charset="EUC-JP"', 'Content-Transfer-Encoding:8bit'],
      ]);
      expect(mails[0]).toContain(`   DEMO *NOTICE202604020000  ${user.id.slice(0, 5)}`);
    });
  });

  it("SMTP ends a session after two minutes' silence, and another's only after five", async () => {
    const [naccs, other] = [await customs.smtp(), await post.smtp()];
    await post.wait(119);
    expect(await naccs.smtp('RSET')).toMatch(/^250/);
    await post.wait(120);
    expect([await naccs.rest(), await other.smtp('NOOP')]).toEqual([
      [expect.stringMatching(/^421/)],
      expect.stringMatching(/^250/),
    ]);
  });

  it('full areas suspend intake and filing, and nothing is lost when they clear', async () => {
    await customs.set({ core: 'queue', mostRequests: 2, mostResults: 2, pollGapSeconds: 0 });
    const user = await customs.user();
    const mail = (tag) => plain(user.address, request(user, { tag }));
    for (const tag of ['A', 'B']) await customs.send(user, [mail(tag)]);
    await expect(customs.send(user, [mail('C')])).rejects.toThrow(/^421 The request area is full/);
    await customs.answer((await customs.take())[0], OK, OK, OK);
    await customs.send(user, [mail('C')]);
    for (let count = 0; count < 2; count++) await customs.answer((await customs.take())[0], OK);
    await customs.settle();
    const rounds = [];
    for (let count = 0; count < 4; count++) rounds.push((await customs.collect(user)).map((one) => read(one).tag));
    expect([rounds.map(({ length }) => length), rounds.flat().sort().join('')]).toEqual([[2, 2, 1, 0], 'AAABC']);
    await customs.set({ suspended: true });
    await expect(customs.send(user, [mail('D')])).rejects.toThrow(/^421 Intake is suspended/);
  });
}

export function aCoreThatFails(customs: Customs) {
  it('a webhook is called for one request of a user at a time, and one that is stuck holds up no other', async () => {
    const [stuck, brisk] = [await customs.user(), await customs.user()];
    let [running, most, isMended] = [0, 0, false];
    await customs.webhook(async ({ user }) => {
      if (user === stuck.id)
        return isMended ? [200, { results: [] }] : [200, { results: [{ output: 'NONE', fields: {} }] }];
      most = Math.max(most, ++running);
      await new Promise((resolve) => setTimeout(resolve, 5));
      return (running--, [200, { results: [OK] }]);
    });
    const mails = (user, count) => Array.from({ length: count }, () => plain(user.address, request(user)));
    await Promise.all([
      customs.send(stuck, mails(stuck, 2)),
      ...[1, 2, 3].map(() => customs.send(brisk, mails(brisk, 5))),
    ]);
    const states = async (user) => (await customs.exchanges(user.id)).map(({ state }) => state);
    await until(async () => (await states(brisk)).every((state) => state === 'answered'));
    const { reason } = await until(async () => (await customs.exchanges(stuck.id)).find(({ reason }) => reason));
    expect([most, await states(stuck), reason]).toEqual([
      1,
      ['waiting', 'waiting'],
      'results[0] is wrong: output is NONE, which has no layout.',
    ]);
    isMended = true;
    await until(async () => (await states(stuck)).every((state) => state === 'answered'));
  });

  it('a webhook may answer later, and what waits goes to the next core', async () => {
    const [user, got] = [await customs.user(), []];
    await customs.webhook((asked) => (got.push(asked), [202]), { answerSeconds: 3600 });
    await customs.send(
      user,
      ['A', 'B', 'C'].map((tag) => plain(user.address, request(user, { tag }))),
    );
    await customs.answer(await until(() => got[0]), OK);
    await until(() => got[1]);
    await customs.set({});
    await customs.answer(got[1], OK);
    await until(async () => (await customs.exchanges(user.id)).every(({ state }) => state === 'answered'));
    expect(got).toHaveLength(2);
  });
}
