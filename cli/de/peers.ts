import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { unwrap } from '../../client/client.ts';
import { MAX_PAGE_ITEMS } from '../../shared/platform/http/page.ts';
import type { JobStatus } from '../../shared/platform/tasks/jobs.ts';
import type { Visited } from '../../shared/porting/de/fetching/visit.ts';
import { CommandError, type Api } from '../api.ts';
import { onHub, type Output, type Session } from '../daily/command.ts';
import { harmless, paragraphs, table } from '../daily/print.ts';
import { port } from '../port-number.ts';
import { asOperator, code, type Acting } from './arguments.ts';

interface ServerFlags {
  readonly host?: string;
  readonly port?: number;
  readonly user?: string;
  readonly hostKey?: string;
  readonly directory?: string;
  readonly identity?: string;
  readonly keys?: string;
  /** False with --no-server. */
  readonly server: boolean;
}

const PEER = '/de/participants/{code}/peers/{peer}';

async function list({ hub, flags }: Session<Acting>): Promise<Output> {
  const json = await unwrap(hub.GET('/de/peers', { params: { query: { ...flags, limit: MAX_PAGE_ITEMS } } }));
  const text = table(
    json.peers,
    {
      operator: (one) => one.operator,
      peer: (one) => one.peer,
      server: ({ server }) => server && `${server.user}@${server.host}:${server.port}`,
      visited: (one) => one.visitedAt,
      daily: (one) => one.lastDaily,
      requests: (one) => one.requests.map(({ name }) => name).join(' '),
      error: (one) => one.error,
    },
    'There are no peers. portico de peers save makes one.',
  );
  return { json, text: paragraphs(text, json.next && 'There are more. Name one operator with --participant.') };
}

async function save(
  { hub, flags: { identity, keys, server: keepsServer, ...given } }: Session<ServerFlags>,
  operator: string,
  peer: string,
): Promise<Output> {
  const { host, user, hostKey } = given;
  if ((identity ?? Object.keys(given).length > 0) && !(host && user && hostKey))
    throw new CommandError('A server needs --host, --user and --host-key.');
  const login = {
    password: process.env.PORTICO_PEER_PASSWORD || undefined,
    privateKey: identity && (await readFile(identity, 'utf8')),
  };
  const server = host && user && hostKey ? { ...given, host, user, hostKey, ...login } : undefined;
  const body = { server: keepsServer ? server : null, keys: keys && (await readFile(keys, 'utf8')) };
  const json = await unwrap(hub.PUT(PEER, { params: { path: { code: operator, peer } }, body }));
  const secret = json.secret ? ` Its password is shown this one time:\n${json.secret}` : '';
  return { json, text: `${peer} logs in by SFTP as ${json.user}.${secret}` };
}

export async function fetchFrom(api: Api, operator: string, peer: string): Promise<Visited> {
  const { id } = await api.call<JobStatus>('POST', `/de/participants/${operator}/peers/${peer}/visits`);
  return api.resultOf(`/de/jobs/${id}`);
}

async function fetchNow({ api }: Session<object>, operator: string, peer: string): Promise<Output> {
  const json = await fetchFrom(api, operator, peer);
  const lines = [
    ...json.taken.map((name) => `Took ${name}.`),
    ...json.unreadable.map(({ name, reason }) => `${name} stays with the peer. ${reason}`),
    ...json.sent.map((name) => `Put ${name}.`),
  ];
  return { json, text: lines.map(harmless).join('\n') || 'There is nothing new.' };
}

async function request(
  { hub, flags: { participant, ...body } }: Session<Acting & { since?: string; gzip?: boolean }>,
  peer: string,
): Promise<Output> {
  const json = await unwrap(hub.POST('/de/requests', { params: { query: { participant } }, body: { peer, ...body } }));
  return { json, text: `${json.name} is on its way to ${peer}. The answer is looked for each hour.` };
}

export function addPeers(de: Command): void {
  const peers = de.command('peers').description("List, save and visit the hosted operators' peers.");
  const ofPeer = (name: string, description: string): Command =>
    peers
      .command(name)
      .description(description)
      .argument('<CODE>', 'the hosted operator', code)
      .argument('<PEER>', 'the remote one', code);
  onHub(asOperator(peers.command('list', { isDefault: true })).description('List them, with the last visit.'), list);
  onHub(
    ofPeer(
      'save',
      'Give a peer a home directory, and name its own server. The password for that is PORTICO_PEER_PASSWORD.',
    )
      .option('--host <HOST>')
      .option('--port <N>', '(default: 22)', port)
      .option('--user <NAME>')
      .option('--host-key <FINGERPRINT>', 'as ssh-keygen -l prints it')
      .option('--directory <PATH>', 'of the home there, if the login does not start in it')
      .option('--identity <FILE>', 'a private key to log in with')
      .option('--no-server', 'forget its server, which otherwise stays')
      .option('--keys <FILE>', 'public keys with which the peer may log in here'),
    save,
  );
  onHub(
    ofPeer('remove', 'Lock its home directory, and fetch from it no more.'),
    async ({ hub }, operator: string, peer: string) => ({
      json: await unwrap(hub.DELETE(PEER, { params: { path: { code: operator, peer } } })),
      text: `${peer} is no longer a peer of ${operator}.`,
    }),
  );
  onHub(ofPeer('fetch', 'Fetch its porting data now.'), fetchNow);
  onHub(
    asOperator(de.command('request'))
      .description('Ask a peer for its whole stock, or for its changes since a date.')
      .argument('<PEER>', 'its code', code)
      .option('--since <DATE>', 'as YYYY-MM-DD')
      .option('--gzip', 'have both files packed'),
    request,
  );
}
