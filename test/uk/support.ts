import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as readAll } from 'node:stream/consumers';
import { XMLParser } from 'fast-xml-parser';
import { onTestFinished } from 'vitest';
import { Client, until } from '../support/client.ts';
import type { Home } from '../support/home.ts';

// A provider's side of ND1024, written from the specification. It shares no code with the product.

export const START = '2026-03-03T09:00:00Z';
export const secondOf = (instant: string) => Date.parse(instant) / 1000;
export const ALL_ALGORITHMS = ['SHA1', 'SHA256'].flatMap((hash) => [0, 1, 2, 3, 4].map((level) => `${level}:${hash}`));

const LISTS = ['sectionData', 'entry', 'ecc', 'fullEcc', 'notify', 'variables'];
const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  removeNSPrefix: true,
  parseTagValue: false,
  isArray: (name) => LISTS.includes(name),
});
export const bodyOf = (xml: string) => parser.parse(xml).Envelope.Body;

export const envelope = (body: string) =>
  `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>${body}</e:Body></e:Envelope>`;

export const requestOf = (id: string, content: string) =>
  envelope(
    `<d:downloadRequest xmlns:d="http://www.uktel.org.uk/wsdl/nd1024/download/v1_1" ID="${id}">${content}</d:downloadRequest>`,
  );

/** A Section alone is a full download, and with a checkpoint an incremental one. */
export const downloadOf = (asked: string | [string, string | number]) =>
  typeof asked === 'string'
    ? `<download Section="${asked}" Type="full"/>`
    : `<download Section="${asked[0]}" Type="incremental" Checkpoint="${asked[1]}"/>`;

function* numbersFrom(first: string, last = first) {
  for (let number = Number(first); number <= Number(last); number++) yield String(number).padStart(first.length, '0');
}

/** Records by number or prefix. */
export class Database {
  readonly lines = new Map<string, string>();

  write({ number, last, ttl, pstn, ims, sendN }) {
    for (const one of numbersFrom(number, last))
      this.lines.set(one, `${[one.slice(0, 5), one.slice(5), ttl, pstn, ims, sendN].join(' ').trimEnd()}\r\n`);
    return this;
  }

  apply({ Section, entry = [] }) {
    for (const { first, last = first, ttl, pstn, ims, 'send-n': sendN } of entry) {
      const name = ims && (ims.endsWith('.') ? ims : `${ims}.uktel.org.uk.`).slice(0, -1);
      this.write({ number: Section + first, last: Section + last, ttl, pstn, ims: name, sendN });
    }
    return this;
  }

  linesOf(section: string) {
    return [...this.lines.values()].filter((line) => line.startsWith(section)).sort();
  }

  ecc(section: string, algorithm: string) {
    const [level, hash] = algorithm.split(':');
    const batches = new Map();
    for (const line of this.linesOf(section)) {
      const key = line.split(' ')[1];
      const batch = key.length < Number(level) ? 'short' : key.slice(0, Number(level));
      batches.set(batch, (batches.get(batch) ?? createHash(hash)).update(line));
    }
    const sum = [...batches.values()].reduce((all, one) => all ^ BigInt(`0x${one.digest('hex')}`), 0n);
    return sum.toString(16).padStart(hash === 'SHA1' ? 40 : 64, '0');
  }
}

export const valuesOf = (codes = []) => Object.fromEntries(codes.map(({ Algorithm, Value }) => [Algorithm, Value]));

export class Provider extends Client {
  code: string;
  #sent = 0;

  constructor(url: string, code: string, secret: string) {
    super(url, secret);
    this.code = code;
  }

  post(body: string, request: RequestInit = {}) {
    const headers = { 'content-type': 'text/xml', soapaction: '"Download"', authorization: `Bearer ${this.secret}` };
    return fetch(`${this.url}/uk/D-reference-point/Download`, { method: 'POST', headers, body, ...request });
  }

  request(...asked: Parameters<typeof downloadOf>[0][]) {
    return requestOf(`${this.code}-${++this.#sent}`, asked.map(downloadOf).join(''));
  }

  /** Each `sectionData`. */
  async download(...asked: Parameters<typeof downloadOf>[0][]) {
    const answer = await this.post(this.request(...asked));
    const xml = await answer.text();
    if (answer.status !== 200) throw new Error(`The download answered ${answer.status}: ${xml}`);
    return bodyOf(xml).downloadResponse.sectionData;
  }
}

function ukOn({ url, adminToken }) {
  const admin = new Client(url, adminToken);
  const truth = new Database();
  return {
    url,
    admin,
    /** All that `write` has written. */
    truth,
    async provider(code: string, details = {}) {
      const { secret } = await admin.ok('PUT', `/uk/participants/${code}`, { name: code, ...details });
      return new Provider(url, code, secret);
    },
    write(...records: object[]) {
      const complete = records.map((record) => ({ ttl: 720, ...record }));
      complete.forEach((record) => truth.write(record));
      return admin.ok('POST', '/uk/records', { records: complete });
    },
    at: (to?: string) => admin.ok('POST', '/sandbox/clock', { to }),
    async import(content: string | Buffer, options = {}) {
      const body = Buffer.from(content);
      const { upload, url: link } = await admin.ok('POST', '/uk/records/uploads', { bytes: body.length });
      await fetch(new URL(link, url), { method: 'PUT', body });
      return this.job(await admin.ok('POST', '/uk/records/imports', { upload, name: 'records.csv', ...options }));
    },
    job: ({ id }) =>
      until(async () => {
        const job = await admin.get(`/uk/jobs/${id}`);
        return job.state !== 'running' && job;
      }),
    /** Waits until a server is as described. */
    server: (name: string, expected: object) =>
      until(
        async () => {
          const server = (await admin.get('/uk/servers')).servers.find((one) => one.name === name);
          return Object.entries(expected).every(([field, value]) => server[field] === value) && server;
        },
        `${name} to be ${JSON.stringify(expected)}`,
      ),
  };
}

/** A hub for this test. It is a sandbox unless told otherwise. */
export async function openUk(home: Home, options: { clock?: string } = { clock: START }) {
  const hub = await home.startHub(options);
  onTestFinished(() => hub.close());
  return ukOn(hub);
}

/** An HTTP server on loopback, until the test ends. */
export async function listen(handle: (request, body: string, response) => unknown) {
  const server = createServer(async (request, response) => handle(request, await readAll(request), response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export const receipt = (id: string, count: number) => [
  200,
  envelope(
    `<n:notificationResponse xmlns:n="http://www.uktel.org.uk/wsdl/nd1024/notify/v1_1" ID="${id}" Count="${count}"/>`,
  ),
];

/** A provider's notification server. `answer` decides each call. */
export async function openListener() {
  const listener = { url: '', calls: [], answer: async ({ id, notices }) => receipt(id, notices.length) };
  const url = await listen(async ({ headers }, xml, response) => {
    const { ID: id, notify } = bodyOf(xml).notificationRequest;
    const call = { id, notices: notify.map(({ Section, Checkpoint }) => [Section, Number(Checkpoint)]), headers, xml };
    listener.calls.push(call);
    const [status, body] = await listener.answer(call);
    response.writeHead(status, { 'content-type': 'text/xml' }).end(body);
  });
  return Object.assign(listener, { url: `${url}/D-reference-point/Notify` });
}

/** The entries of Annex B.4 for Section 01414, reading `l2` as 12. */
export const ANNEX_B = [
  { number: '01414960223', pstn: '73100244' },
  { number: '01414960224', last: '01414960299', pstn: '74016285', ims: 'cs3.p28.dg.example.uktel.org.uk' },
  { number: '01414960100', last: '01414960199' },
  { number: '014149600', last: '014149603', sendN: 12 },
];

/** A file of so many records, no two alike, that its download is past an answer's size. */
export const largeFile = (section: string, records = 15_000) =>
  `number,ttl,ims\n${Array.from({ length: records }, (_, index) => {
    const name = `${`${'x'.repeat(30)}.`.repeat(7)}n${index}.example`;
    return `${section}${String(index * 61).padStart(6, '0')},60,${name}\n`;
  }).join('')}`;
