import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { beforeAll, onTestFinished } from 'vitest';
import { Client, until } from '../../support/client.ts';
import { Talk, type Post } from '../talk.ts';

// Messages here are put together from the specification's tables, and share no code with the product.

export const CENTRE = 'NACCS@MAIL.PROD.NACCS6';
export const EDIFACT = 'NACCS@EDIFACT.PROD.NACCS6';
export const NIHON = '\xc6\xfc\xcb\xdc';
export const INTERCHANGE = "UNB+UNOA:3+ME+NACCS+260303:1100+R1'UNH+1+CUSCAR:D:98B:UN'UNT+2+1'UNZ+1+R1'";

export const LAYOUT = {
  items: [
    { name: 'number', type: 'an', width: 6 },
    { name: 'goods', type: 'j', width: 8 },
    { name: 'weights', type: 'n', width: 5, repeat: 9 },
  ],
};
/** With room for two weights, so that an echo of more has pages. */
export const ECHO = { items: [...LAYOUT.items.slice(0, 2), { ...LAYOUT.items[2], repeat: 2 }] };

function message(places: [number, string][], lines: string[], length?: number) {
  const body = lines.map((line) => `${line}\r\n`).join('');
  const header = Buffer.alloc(398, ' ');
  for (const [offset, text] of [...places, [392, String(length ?? 400 + body.length).padStart(6, '0')]])
    header.write(text, offset, 'latin1');
  return `${header.toString('latin1')}\r\n${body}`;
}

export const request = (
  user,
  {
    procedure = 'DEMO',
    id = user.id,
    password = user.password,
    tag = 'TAG',
    system = '1',
    lines = ['.A1   '],
    length = undefined,
  } = {},
) =>
  message(
    [
      [3, procedure],
      [29, id],
      [37, password],
      [219, tag],
      [253, 'REF'],
      [364, system],
    ],
    lines,
    length,
  );

export const result = ({
  output = 'OUT0001',
  tag = '',
  reference = '',
  type = 'C',
  routing = 'Q',
  key = '',
  lines = ['LINE'],
}) =>
  message(
    [
      [3, 'ZZZ'],
      [8, output],
      [219, tag],
      [249, type],
      [253, reference],
      [263, key],
      [363, routing],
    ],
    lines,
  );

const EUC = 'Content-Type:Text/plain; charset="EUC-JP"\r\nContent-Transfer-Encoding:8bit';
export const plain = (from, text, type = EUC) =>
  `From:${from}\r\nTo:${CENTRE}\r\nMime-Version:1.0\r\n${type}\r\n\r\n${text}`;

export const withFile = (from, text, base64) =>
  plain(
    from,
    `--Y\r\n${EUC}\r\n\r\n${text}\r\n--Y\r\nContent-Type: application/pdf; name="a.pdf"\r\nContent-Transfer-Encoding: BASE64\r\nContent-Disposition: attachment; filename="a.pdf"\r\n\r\n${base64}\r\n\r\n--Y--\r\n`,
    'Content-Type:multipart/mixed; boundary="Y"',
  );

export const edifact = (from, text = INTERCHANGE) =>
  plain(
    from,
    `${btoa(text)}\r\n`,
    'Date:Tue, 3 Mar 2026 11:00:00 +0900\r\nContent-Type:Text/plain;charset="EUC-JP"\r\nContent-Transfer-Encoding:BASE64',
  );

/** What a collected result says, by table 3-1-5. */
export function read(mail: string) {
  const text = mail.slice(mail.indexOf('\r\n\r\n') + 4);
  const at = (offset, width) => text.slice(offset, offset + width).trim();
  const lines = text
    .split('\r\n')
    .slice(1, -1)
    .map((line) => line.trim());
  return { output: at(8, 7), tag: at(219, 26), type: at(249, 1), reference: at(253, 10), routing: at(363, 1), lines };
}

/** A hub that is a NACCS centre. */
export class Customs {
  post: Post;
  core: Client;
  #count = 0;

  constructor(post: Post) {
    this.post = post;
  }

  async open() {
    const { admin, running } = this.post;
    this.core = new Client(running.url, (await admin.ok('PUT', '/mail/naccs/centre', {})).secret);
    await admin.ok('PUT', '/mail/naccs/layouts/requests/DEMO', LAYOUT);
    await admin.ok('PUT', '/mail/naccs/layouts/requests/ECHO', LAYOUT);
    await admin.ok('PUT', '/mail/naccs/layouts/results/ECHO', ECHO);
    return this;
  }

  /** For the rest of the test. */
  async set(settings) {
    await this.post.admin.ok('PUT', '/mail/naccs/centre', settings);
    onTestFinished(() => this.post.admin.ok('PUT', '/mail/naccs/centre', {}));
  }

  async user(settings = {}, id = `U${String(++this.#count).padStart(4, '0')}001`) {
    const password = 'PASSWORD';
    return { password, ...(await this.post.admin.ok('PUT', `/mail/naccs/users/${id}`, { password, ...settings })) };
  }

  settle() {
    return this.post.admin.ok('POST', '/sandbox/clock', {});
  }

  async smtp() {
    const talk = await Talk.open(this.post.ports.smtpPort);
    await talk.smtp('HELO GW.MAIL.PROD.NACCS6');
    return talk;
  }

  /** Each must be taken. */
  async send({ address }, mails: string[], to = CENTRE) {
    const smtp = await this.smtp();
    for (const mail of mails) {
      const reply = await smtp.mail(address, [to], mail);
      if (!reply.startsWith('250')) throw new Error(reply);
    }
    await smtp.smtp('QUIT');
    await this.settle();
  }

  pop3({ id, secret }) {
    return this.post.pop3({ address: id, secret });
  }

  /** Reads and deletes all that waits. */
  async collect(user) {
    const [pop3, mails] = [await this.pop3(user), []];
    for (let number = 1, count = Number((await pop3.ask('STAT')).split(' ')[1]); number <= count; number++) {
      await pop3.ask(`RETR ${number}`);
      mails.push((await pop3.upTo('\r\n.\r\n')).slice(0, -3).replace(/(?<=\r\n)\./g, ''));
      await pop3.ask(`DELE ${number}`);
    }
    await pop3.ask('QUIT');
    return mails;
  }

  async exchanges(party, kind = 'naccs-centre') {
    return (await this.post.admin.get(`/mail/exchanges/${kind}?party=${encodeURIComponent(party)}`)).exchanges;
  }

  async take() {
    return (await this.core.ok('POST', '/mail/naccs/core/take', { limit: 100 })).requests;
  }

  answer({ id }, ...results) {
    return this.core.ok('POST', `/mail/naccs/core/requests/${id}/results`, { results });
  }

  /** Makes a server of the test's own the core. `decide` gives a status and a body. */
  async webhook(decide, settings = {}) {
    const server = createServer(async (asked, answer) => {
      const [status, body] = await decide(await json(asked), asked.headers);
      answer.writeHead(status).end(JSON.stringify(body));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void (server.close(), server.closeAllConnections()));
    await this.set({
      core: 'webhook',
      webhook: { url: `http://127.0.0.1:${server.address().port}/`, token: 'tok' },
      ...settings,
    });
  }

  /** A gateway on this hub, by default for this very centre. */
  async gateway(user, settings = {}) {
    const { ports, admin, running } = this.post;
    const gateway = await addGateway(admin, running.url, user, ports, settings);
    onTestFinished(() => admin.ok('PUT', gateway.path, { ...gateway.settings, paused: true }));
    return gateway;
  }
}

export async function addGateway(
  admin: Client,
  url,
  { id, address, password, secret },
  { smtpPort, pop3Port },
  changes = {},
) {
  const [path, server] = [`/mail/naccs/gateways/${id.toLowerCase()}`, { host: '127.0.0.1', security: 'none' }];
  const settings = {
    user: id,
    address,
    password,
    smtp: { ...server, port: smtpPort },
    pop3: { ...server, port: pop3Port, password: secret },
    ...changes,
  };
  const client = new Client(url, (await admin.ok('PUT', path, settings)).secret);
  const gateway = {
    ...{ path, settings, client },
    post: (body) => client.ok('POST', `${path}/requests`, body),
    get: ({ id }) => client.get(`${path}/requests/${id}`),
    reaches: (posted, ...states) =>
      until(() => gateway.get(posted).then((now) => states.includes(now.state) && now), states.join()),
    results: async () => (await client.get(`${path}/results?limit=1000`)).results,
    /** Moves the clock to the next poll, and waits for its end. */
    async poll() {
      const { nextAt } = await until(
        async () => (await client.get(path)).polling.nextAt && (await client.get(path)).polling,
      );
      await admin.ok('POST', '/sandbox/clock', { to: nextAt });
      return until(() => client.get(path).then(({ polling }) => polling.nextAt > nextAt && polling), 'the poll');
    },
  };
  return gateway;
}

export function customsOf(post: Post) {
  const customs = new Customs(post);
  beforeAll(() => customs.open());
  return customs;
}
