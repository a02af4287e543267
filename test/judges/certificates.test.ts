import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { issueCertificate, makeAuthority } from '../../shared/platform/tls/certificates.ts';
import { temporaryDirectory } from '../support/command.ts';
import { PYTHON, run } from './run.ts';

const LONG_HOST = `${'a'.repeat(60)}.config.example.org`;
const STRICT_CLIENT = `
import ssl, sys, urllib.request
context = ssl.create_default_context(cafile='ca.pem')
context.verify_flags |= ssl.VERIFY_X509_STRICT
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context))
print(opener.open(sys.argv[1]).read().decode(), end='')
`;

async function issued(names: string[]) {
  const cwd = await temporaryDirectory();
  const authority = await makeAuthority(`An authority named after ${LONG_HOST}`);
  const server = await issueCertificate(authority, names);
  await writeFile(join(cwd, 'ca.pem'), authority.cert);
  await writeFile(join(cwd, 'server.pem'), server.cert);
  return { cwd, server };
}

it.each([
  ['-verify_hostname', 'config.example.org'],
  ['-verify_hostname', LONG_HOST],
  ['-verify_ip', '2001:db8::1'],
])('OpenSSL verifies strictly, with %s %s', async (option, name) => {
  const { cwd } = await issued([name]);
  const verify = ['verify', '-x509_strict', '-check_ss_sig', '-purpose', 'sslserver', '-CAfile', 'ca.pem'];
  expect(await run('openssl', [...verify, option, name, 'server.pem'], { cwd })).toBe('server.pem: OK\n');
  expect(await run('openssl', ['x509', '-in', 'ca.pem', '-noout', '-text'], { cwd })).toContain('CA:TRUE, pathlen:0');
});

it("curl and Python's strict mode trust a server", async () => {
  const { cwd, server } = await issued(['localhost', '127.0.0.1']);
  const listener = createServer(server, (_, response) => response.end('trusted'));
  onTestFinished(() => void listener.close());
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const url = `https://127.0.0.1:${listener.address().port}/`;
  expect(await run('curl', ['-sS', '--cacert', 'ca.pem', url], { cwd })).toBe('trusted');
  expect(await run(PYTHON, ['-c', STRICT_CLIENT, url], { cwd })).toBe('trusted');
});
