import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { mexicoAlone } from '../mx/home.ts';
import { companyPort, companyPortVariants } from '../mx/suites/company-port.ts';
import { fileScenarios, filesInBrief } from '../mx/suites/files.ts';
import { otherProcesses } from '../mx/suites/other-processes.ts';
import { personPort } from '../mx/suites/person-port.ts';
import { queue } from '../mx/suites/queue.ts';
import { remedies } from '../mx/suites/remedies.ts';
import { reversal, reversalLimits } from '../mx/suites/reversal.ts';
import { timers } from '../mx/suites/timers.ts';
import { Client } from '../support/client.ts';
import { removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { run } from './run.ts';

const FILE_SCHEMAS = {
  NumbersPorted: /^NumbersPorted/,
  NumbersDeleted: /^NumbersDeleted/,
  FullDownloadSync: /^Full/,
  DeltaSync: /^\d/,
  Participants: /^Part/,
};
// Table 5, less the messages that only participants send.
const FROM_THE_HUB =
  '1002 1003 1005 1007 1091 1092 1093 1201 1203 2002 2004 2005 3002 4002 4004 4005 5002 6002 7002 8102 8104 8202 9999';

let folder;
let count = 0;
const types = new Set();

beforeAll(async () => void (folder = await scratchDirectory()));
afterAll(() => removeDirectory(folder));

function keep(schema, xml) {
  mkdirSync(join(folder, schema), { recursive: true });
  writeFileSync(join(folder, schema, `${++count}.xml`), xml);
}

/** Saves everything that a hub wrote, and the schemas that it publishes. */
async function collect(admin: Client) {
  for (let after = ''; after !== undefined;) {
    const { entries, next } = await admin.get(`/mx/journal?from=2026-01-01T00:00:00Z&limit=1000${after}`);
    for (const { messageId, xml } of entries.flatMap(({ sent }) => sent)) keep('messages', (types.add(messageId), xml));
    after = next && `&after=${encodeURIComponent(next)}`;
  }
  for (const { name } of (await admin.get('/mx/files')).files) {
    keep(
      Object.keys(FILE_SCHEMAS).find((schema) => FILE_SCHEMAS[schema].test(name)),
      await admin.get(`/mx/files/${name}`),
    );
  }
  for (const schema of ['messages', ...Object.keys(FILE_SCHEMAS)])
    writeFileSync(join(folder, `${schema}.xsd`), await admin.get(`/mx/schemas/${schema}.xsd`));
}

const watchedHome = {
  ...mexicoAlone,
  async startHub(options) {
    const hub = await mexicoAlone.startHub(options);
    return { ...hub, close: () => collect(new Client(hub.url, hub.adminToken)).finally(hub.close) };
  },
};

describe('the scenarios', () => {
  const suites = [
    personPort,
    timers,
    queue,
    companyPort,
    companyPortVariants,
    reversal,
    reversalLimits,
    otherProcesses,
    remedies,
    filesInBrief,
    fileScenarios,
  ];
  for (const suite of suites) suite(watchedHome);
});

describe('xmllint', () => {
  const validate = (schema, files) =>
    run('xmllint', ['--noout', '--schema', `../${schema}.xsd`, ...files], { cwd: join(folder, schema) });

  it('has been given every type of message that the hub sends', () =>
    expect([...types].sort().join(' ')).toBe(FROM_THE_HUB));

  it.each(['messages', ...Object.keys(FILE_SCHEMAS)])('finds all that they wrote valid by %s.xsd', async (schema) => {
    const files = readdirSync(join(folder, schema));
    expect(files.length).toBeGreaterThan(0);
    await validate(schema, files);
  });

  it('finds a message invalid whose code has lost its leading zero', async () => {
    const body =
      '<AssociationApproval><PortID>505202603031200000001</PortID><Timestamp>20260303120000</Timestamp><IDA>61</IDA></AssociationApproval>';
    const header =
      '<MessageHeader><TransTimestamp>20260303120000</TransTimestamp><Sender>000</Sender><NumOfMessages>1</NumOfMessages></MessageHeader>';
    writeFileSync(
      join(folder, 'bad.xml'),
      `<NPCData>${header}<NPCMessage MessageID="8102">${body}</NPCMessage></NPCData>`,
    );
    await expect(validate('messages', ['../bad.xml'])).rejects.toThrow("Element 'IDA'");
  });
});
