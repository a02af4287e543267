import { describe, expect, it } from 'vitest';
import { startMailHub } from './mail-hub.ts';
import { run } from './run.ts';

const { ports, caFile } = await startMailHub();

// docomo's table 2.2-1 in OpenSSL's names, without the 3DES suite, which Node lacks.
const DOCOMO_SUITES = [
  ...['AES128-SHA', 'AES256-SHA', 'AES128-SHA256', 'AES256-SHA256', 'ECDHE-RSA-AES128-SHA', 'ECDHE-RSA-AES256-SHA'],
  ...['ECDHE-RSA-AES128-SHA256', 'ECDHE-RSA-AES128-GCM-SHA256', 'ECDHE-RSA-AES256-GCM-SHA384'],
];
// Without the lowest level, OpenSSL itself would refuse the old versions.
const ANY = 'ALL:COMPLEMENTOFALL:@SECLEVEL=0';

const handshake = (port: number, ...options: string[]) =>
  run('openssl', [
    's_client',
    '-connect',
    `127.0.0.1:${port}`,
    '-CAfile',
    caFile,
    '-verify_return_error',
    '-verify_ip',
    '127.0.0.1',
    ...options,
  ]);

/** A refusal counts only if it is the server's alert. */
async function accepted(port: number, choices: string[], optionsOf: (choice: string) => string[]) {
  const taken = [];
  for (const choice of choices)
    await handshake(port, ...optionsOf(choice)).then(
      () => taken.push(choice),
      ({ message }) => expect(message).toMatch(/SSL alert number/),
    );
  return taken;
}

const versionsOf = (port: number, ...options: string[]) =>
  accepted(port, ['tls1', 'tls1_1', 'tls1_2', 'tls1_3'], (version) => [`-${version}`, '-cipher', ANY, ...options]);

describe('openssl s_client', () => {
  it.each([
    ...['imaps', 'pop3s', 'smtps'].map((name) => [name, []]),
    ...['imap', 'pop3', 'smtp'].map((name) => [name, ['-starttls', name]]),
  ])('gets TLS 1.2 and 1.3 from the %s port', async (name, options) => {
    expect(await versionsOf(ports[`${name}Port`], ...options)).toEqual(['tls1_2', 'tls1_3']);
  });

  it("gets only TLS 1.2 from docomo's port, with a key of 2,048 bits", async () => {
    expect(await versionsOf(ports.docomoPort)).toEqual(['tls1_2']);
    expect(await handshake(ports.docomoPort)).toContain('Server public key is 2048 bit');
  });

  it("gets each of docomo's cipher suites there, and no other", async () => {
    for (const suite of DOCOMO_SUITES)
      expect(await handshake(ports.docomoPort, '-cipher', suite)).toContain(`Cipher is ${suite}\n`);
    const others = [...DOCOMO_SUITES.map((suite) => `!${suite}`), ANY].join(':');
    await expect(handshake(ports.docomoPort, '-cipher', others)).rejects.toThrow('alert handshake failure');
  });
});
