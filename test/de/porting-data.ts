import { Temporal } from 'temporal-polyfill';
import { until } from '../support/client.ts';
import type { Home } from '../support/home.ts';
import { connect, Node } from './support.ts';

export const berlin = (day: string, time: string) =>
  Temporal.ZonedDateTime.from(`${day}T${time}[Europe/Berlin]`).toString({ timeZoneName: 'never' });

/** A file as section 4.4.2.3 lays it out. */
export const fileOf = (lines: string[], comma = ',') =>
  Buffer.from(`${[...lines, `Zeilenanzahl:${lines.length + 1}${comma}`].join('\r')}\r`, 'latin1');

/** A line as the JSON that asks for it. */
export function recordOf(line: string) {
  const [from, to, date, gaining, losing, status] = line.split(',');
  const day = date.replace(/(..)(..)(....)/, '$3-$2-$1');
  return { from, to: to || undefined, date: day, gaining: gaining || undefined, losing, status };
}

export const publish = (node: Node, operator: string, ...lines: string[]) =>
  node.as[operator].ok('POST', '/de/records', { records: lines.map(recordOf) });

async function upload(node: Node, path: string, content: Buffer) {
  const { upload, url } = await node.admin.ok('POST', path, { bytes: content.length });
  await fetch(new URL(url, node.hub.url), { method: 'PUT', body: content });
  return upload;
}

export async function importBlocks(node: Node, ...rows: string[]) {
  const id = await upload(node, '/de/uploads', Buffer.from(`von;bis;Portierungskennung\n${rows.join('\n')}\n`));
  const job = await node.job('/de/plan/imports', { upload: id, createParticipants: true });
  if (job.state !== 'done') throw new Error(job.detail);
  return job.result;
}

export async function importFile(node: Node, author: string, name: string, content: Buffer) {
  const job = await node.job('/de/files/imports', {
    upload: await upload(node, '/de/files/uploads', content),
    author,
    name,
  });
  await node.moveTo();
  return job;
}

/** Has each hosted operator visit each of its peers that has a server, and waits until what came is loaded. */
export async function fetchAll(node: Node) {
  const visits = [];
  for (const { operator, peer, server } of (await node.admin.get('/de/peers')).peers)
    if (server) visits.push(await node.job(`/de/participants/${operator}/peers/${peer}/visits`, {}));
  await node.moveTo();
  return visits;
}

/** Who serves each number, with a `*` if it is ported, or `-` for nobody. */
export async function routing(node: Node, ...numbers: string[]) {
  const answer = await node.admin.ok('POST', '/de/numbers/lookups', { numbers });
  return answer.numbers.map(({ ida = '-', ported }) => ida + (ported ? '*' : '')).join(' ');
}

export async function exported(node: Node, operator: string, content: string, since?: string) {
  await node.job('/de/exports', { content, since }, node.as[operator]);
  return node.as[operator].get(`/de/exports/${content}`);
}

export const stockOf = async (node: Node, operator: string, since?: string) =>
  (await exported(node, operator, 'stock', since)).split('\r').slice(0, -2);

export const alarmOf = (node: Node, kind: string) =>
  until(async () => (await node.alarms()).find((alarm) => alarm.kind === kind), `the alarm ${kind}`);

/** Nodes whose operators are all peers of one another, with the same list of blocks. */
export async function startNetwork(home: Home, hosted: string[][], blocks: string[], clock?: string) {
  const nodes: Node[] = [];
  for (const codes of hosted) nodes.push(await Node.start(home, codes, clock));
  for (const [at, node] of nodes.entries()) for (const other of nodes.slice(at + 1)) await connect(node, other);
  for (const node of nodes) await importBlocks(node, ...blocks);
  const nodeOf = (operator: string) => nodes.find((node) => operator in node.as);
  return {
    nodes,
    nodeOf,
    /** Every node publishes before any fetches, as they would if their clocks ran together. */
    async reach(day: string) {
      for (const time of ['03:30', '07:00']) for (const node of nodes) await node.moveTo(berlin(day, time));
      for (const node of nodes) await fetchAll(node);
    },
    publish: async (...lines: string[]) => {
      for (const line of lines) {
        const { status, gaining, losing } = recordOf(line);
        const operator = status === 'P' ? gaining : losing;
        await publish(nodeOf(operator), operator, line);
      }
    },
    routing: (...numbers: string[]) => Promise.all(nodes.map((node) => routing(node, ...numbers))),
    stocks: () => Promise.all(hosted.flat().map((operator) => stockOf(nodeOf(operator), operator))),
  };
}
