import { readFile } from 'node:fs/promises';
import type { Endpoint } from '../../server/endpoint.ts';
import type { Api } from '../api.ts';
import { describeDocument, describeExchange } from '../spdc/handset/describe.ts';
import { Handset, type Configuration, type HandsetOptions } from '../spdc/handset/handset.ts';
import { inboxPasswords, readInbox } from '../spdc/sandbox-inbox.ts';
import type { Demo } from './demo.ts';
import { say } from './say.ts';

// The mobile country code 001 is for tests, the number is one kept for fiction, and the keys are those of TS 35.207.
const IMSI = '001010000000001';
const NUMBER = '447700900001';
const SIM = { k: '465b5ce8b199b49faa5f0a2ee238a6bc', opc: 'cd63cb71954a9f4e48a5994e37a02baf' };
const APP = 'ap2002';
const SUBSCRIBER = `/spdc/subscribers/${IMSI}`;

const templateOf = (maxFileKb: number): string => `<characteristic type="APPLICATION">
  <parm name="PublicIdentity" value="tel:{{msisdn}}"/>
  <parm name="MaxSizeFileTr" value="${maxFileKb}"/>
</characteristic>`;

async function saveTemplate(admin: Api, body: string): Promise<void> {
  const headers = { authorization: `Bearer ${admin.secret}`, 'content-type': 'application/xml' };
  await admin.fetch(`/spdc/apps/${APP}`, { method: 'PUT', headers, body });
}

async function ask(handset: Handset): Promise<Configuration> {
  const configuration = await handset.fetch();
  console.log(`  Result: ${describeDocument(configuration)}`);
  return configuration;
}

async function showLastSms(admin: Api): Promise<void> {
  for (const { port, text } of (await readInbox(admin, NUMBER)).slice(-1))
    console.log(`  SMS to +${NUMBER}${port ? `, port ${port}` : ''}: ${text}`);
}

async function trigger(admin: Api): Promise<void> {
  await admin.call('POST', `${SUBSCRIBER}/trigger`, {});
  await showLastSms(admin);
}

async function showTrace(admin: Api): Promise<void> {
  type Trace = { entries: { outcome: string; why: string }[] };
  // The trace is written just after each answer.
  const { entries } = await admin.poll<Trace>(`${SUBSCRIBER}/trace`, (trace) =>
    trace.entries.some(({ outcome }) => outcome === 'off'),
  );
  for (const { outcome, why } of entries) console.log(`  ${outcome.padEnd(10)} ${why}`);
}

const byHand = (admin: Api, { spdcUrl, caFile }: Endpoint): string => `
To turn the subscriber on again, and then be a phone that proves itself by SMS:
  ADMIN='Authorization: Bearer ${admin.secret}'
  curl -H "$ADMIN" -H 'Content-Type: application/json' -X PUT -d '{"state":"active"}' ${admin.url}${SUBSCRIBER}
  JAR=$(mktemp)
  curl --cacert '${caFile}' -c "$JAR" '${spdcUrl}/?vers=0&IMSI=${IMSI}&token='
  OTP=$(curl -H "$ADMIN" '${admin.url}/sandbox/sms?to=${NUMBER}' | grep -Eo '"[0-9]{6}"' | tail -1 | tr -d '"')
  curl --cacert '${caFile}' -b "$JAR" "${spdcUrl}/?OTP=$OTP"
`;

/** The devices are the handset of `portico spdc fetch`, and speak to the hub over HTTPS. */
async function tell(admin: Api, endpoint: Endpoint): Promise<string> {
  const { spdcUrl: url, caFile } = endpoint as Required<Endpoint>;
  const usual: HandsetOptions = {
    url,
    ca: await readFile(caFile, 'utf8'),
    apps: [APP],
    onExchange: (exchange) => console.log(`  ${describeExchange(exchange).replace(url, '')}`),
  };
  const sim = { k: Buffer.from(SIM.k, 'hex'), opc: Buffer.from(SIM.opc, 'hex') };
  const phone = new Handset({ ...usual, imsi: IMSI, sim });
  const fromInbox = await inboxPasswords(admin, NUMBER);
  const tablet = new Handset({
    ...usual,
    type: 'Tablet',
    msisdn: NUMBER,
    password: (wanted) => fromInbox(wanted).finally(() => showLastSms(admin)),
  });

  console.log(`An operator adds the subscriber +${NUMBER}, with the keys of its SIM, and a template for ${APP}.`);
  await admin.call('PUT', SUBSCRIBER, { msisdn: `+${NUMBER}`, sim: SIM });
  await saveTemplate(admin, templateOf(10_240));
  say(templateOf(10_240));
  console.log('\nThe phone starts, and proves its SIM by EAP-AKA.');
  say((await ask(phone)).xml);
  console.log('\nIt asks again with its token. Nothing has changed, so no settings are sent.');
  await ask(phone);
  console.log('\nA tablet joins the number. Its owner types in the password that the phone is sent.');
  await ask(tablet);
  console.log('\nThe operator allows larger files, and tells the phone to ask again.');
  await saveTemplate(admin, templateOf(102_400));
  await trigger(admin);
  say(/<parm name="MaxSizeFileTr".*/.exec((await ask(phone)).xml)?.[0] ?? '');
  console.log('\nThe operator turns the subscriber off.');
  await admin.call('PUT', SUBSCRIBER, { state: 'off' });
  await trigger(admin);
  await ask(phone);
  console.log("\nThe subscriber's trace says why each request ended as it did.");
  await showTrace(admin);
  return byHand(admin, endpoint);
}

export const spdcDemo: Demo = { start: '2026-03-03T09:00:00Z', tell };
