import type { AnswerOf } from '../../client/client.ts';
import type { Endpoint } from '../../server/endpoint.ts';
import { sendBySmtp } from '../../shared/mail/delivery/smtp-client.ts';
import { Api } from '../api.ts';
import type { Demo } from './demo.ts';
import { say } from './say.ts';

// The procedure and its fields are made up.
const ITEMS = [
  { name: 'waybill', type: 'an', width: 12 },
  { name: 'goods', type: 'j', width: 20 },
];
const weights = (repeat: number): object => ({ name: 'weights', type: 'n', width: 8, repeat });
const REQUEST = {
  procedure: 'DEMO',
  reference: 'ORDER1',
  fields: { waybill: '13112345675', goods: '緑茶', weights: ['12.5', '8', '30'] },
};
const [USER, PATH, host] = ['1AABC001', '/mail/naccs/gateways/heron', '127.0.0.1'];

type Status = AnswerOf<'GET /mail/naccs/gateways/{name}'>;
type Requests = AnswerOf<'GET /mail/naccs/gateways/{name}/requests'>;
type Request = AnswerOf<'GET /mail/naccs/gateways/{name}/requests/{id}'>;

async function setUp(admin: Api, { smtpPort, pop3Port }: Endpoint): Promise<Api> {
  await admin.call('PUT', '/mail/naccs/centre', {});
  await admin.call('PUT', '/mail/naccs/layouts/requests/DEMO', { items: [...ITEMS, weights(99)] });
  await admin.call('PUT', '/mail/naccs/layouts/results/DEMO', { items: [...ITEMS, weights(2)] });
  const password = 'DEMOONLY';
  const { address, secret } = await admin.call<{ address: string; secret: string }>(
    'PUT',
    `/mail/naccs/users/${USER}`,
    { password },
  );
  const [smtp, pop3] = [
    { host, port: smtpPort, security: 'none' },
    { host, port: pop3Port, security: 'none', password: secret },
  ];
  return new Api(
    admin.url,
    (await admin.call<{ secret: string }>('PUT', PATH, { user: USER, password, address, smtp, pop3 })).secret,
  );
}

/** Everything that is printed is read back from the hub. */
async function tell(admin: Api, endpoint: Endpoint): Promise<string> {
  console.log(
    "The hub plays both the centre's mail server and a made-up forwarder's gateway. They talk by SMTP and POP3.",
  );
  const heron = await setUp(admin, endpoint);

  async function poll(): Promise<void> {
    await heron.poll<Requests>(`${PATH}/requests`, ({ requests }) =>
      requests.every(({ state }) => state !== 'queued' && state !== 'sending'),
    );
    await admin.call('POST', '/sandbox/clock', {});
    const { nextAt } = (await heron.call<Status>('GET', PATH)).polling;
    await admin.call('POST', '/sandbox/clock', { to: nextAt });
    const { polling } = await heron.poll<Status>(PATH, (status) => (status.polling.nextAt ?? '') > nextAt!);
    say(`Three minutes on, it polls and collects ${polling.collected}.`);
  }

  console.log('\n  The forwarder posts a character that JIS X 0208 lacks.');
  await heron
    .call('POST', `${PATH}/requests`, { ...REQUEST, fields: { goods: '緑茶①' } })
    .catch(({ message }: Error) => say(message));

  console.log(
    '\n  It posts the request again, while the centre is busy. The gateway waits, sends it again, and asks for the second page.',
  );
  await admin.call('PUT', '/mail/naccs/centre', { busy: true });
  const { id } = await heron.call<Request>('POST', `${PATH}/requests`, REQUEST);
  await poll();
  await admin.call('PUT', '/mail/naccs/centre', {});
  let request: Request;
  const isWhole = ({ results }: Request): boolean =>
    results.some(({ output, continuation }) => output === 'DEMO' && !continuation);
  while (!isWhole((request = await heron.call<Request>('GET', `${PATH}/requests/${id}`)))) await poll();
  console.log(`\n  The request is ${request.state}, and was sent ${request.sendings} times. Its results:`);
  for (const { type, output, fields } of request.results) say(`${type} ${output?.padEnd(7)} ${JSON.stringify(fields)}`);

  console.log(
    '\n  Someone mails the centre with a From outside its network. SMTP takes it, and the operator sees why nothing came of it.',
  );
  const mail = {
    sender: `${USER}@MAIL.PROD.NACCS6`,
    recipients: ['NACCS@MAIL.PROD.NACCS6'],
    bytes: Buffer.from('From:someone@example.org\r\n\r\nHello\r\n'),
  };
  await sendBySmtp({ host, port: endpoint.smtpPort!, security: 'none' }, 'MAIL.PROD.NACCS6', mail);
  await admin.call('POST', '/sandbox/clock', {});
  const { exchanges } = await admin.call<AnswerOf<'GET /mail/exchanges/{kind}'>>(
    'GET',
    '/mail/exchanges/naccs-centre?state=discarded',
  );
  for (const { state, reason } of exchanges) say(`${state}: ${reason}`);
  return `
Post a request of your own. The gateway polls when you move the clock:

  curl -sS ${admin.url}${PATH}/requests -H 'Authorization: Bearer ${heron.secret}' \\
    -d '${JSON.stringify(REQUEST)}'
`;
}

export const naccsDemo: Demo = { start: '2026-03-03T11:00:00+09:00', tell };
