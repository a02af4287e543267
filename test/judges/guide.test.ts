import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { temporaryDirectory } from '../support/command.ts';
import { run } from './run.ts';

async function follow(page: string) {
  const guide = await readFile(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  const blocks = [...guide.matchAll(/^```sh\n(.*?)^```/gms)].map(([, commands]) => commands);
  const script = `set -eo pipefail\nexport TMPDIR=${await temporaryDirectory()}\ntrap 'kill $! 2>/dev/null || true; wait' EXIT\n${blocks.join('')}`;
  return run('bash', ['-c', script], { cwd: fileURLToPath(new URL('../..', import.meta.url)) });
}

it("the integration guide's commands port a number, with curl", async () => {
  const output = await follow('integration.md');
  expect(output).toMatch(/MessageID="1002".*MessageID="1005".*"acknowledged":2.*>success<.*<NumberFrom>5550001234</s);
  expect(output).toMatch(/"5550001234","assigned":true,"ida":"202".*"5550001235","assigned":true,"ida":"101"/);
});

it("the contributor's guide's commands flag a handset, with curl over HTTP/1.1 and HTTP/2", async () => {
  const output = await follow('devices.md');
  expect(output).toMatch(/No fault.*\n40>XXN00001.UPD>.*\{"applied":true\},\{"applied":false,"code":"0017"/s);
  expect(output).toMatch(
    /"file":"XXN00001.UPD","line":2.*"00123456000101","blocked":false.*\{"status":"BLACKLISTED"\}/s,
  );
  expect(output).toMatch(/\n90>LXXNO26030301.LST>272\/GSMA\/000000>260303>02>5\n/);
});

it("the operator's guide's commands configure a handset, with curl", async () => {
  const output = await follow('handsets.md');
  const [first, unchanged, changed] = output.split('<wap-provisioningdoc').slice(1);
  expect(first).toMatch(/"tel:\+34600000001".*"Plan" value="gold"/s);
  expect(unchanged).not.toContain('APPLICATION');
  expect(unchanged).toContain('"text":"001010000000001-rcscfg"');
  expect(changed).toMatch(/"Plan" value="R&amp;D".*sent to port 37273.*SMS password.*already.*its token/s);
});

it("the Polish page's commands sign a request with xmlsec1, and send it with curl", async () => {
  expect(await follow('poland.md')).toMatch(/status&gt;ACCEPT&lt;.*"messageId":"E03".*<dirnum>601001234</s);
});
