import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { keyPair } from '../../../test/support/sftp.ts';
import { Problem } from '../http/problem.ts';
import { hostKeyOf } from './host-key.ts';
import { lineOf } from './public-key.ts';
import { readKeys } from './read-keys.ts';
import { sshStrings } from './wire.ts';

const pair = keyPair();
const [ed25519, rsa] = [pair.public, keyPair('rsa', 2048).public];
const read = (text: string) => readKeys(text, 'keys').map(lineOf);
const block = `---- BEGIN SSH2 PUBLIC KEY ----
Comment: "rsa-key-\\
20260303"
${rsa.split(' ')[1].replace(/.{64}/g, '$&\n').trim()}
---- END SSH2 PUBLIC KEY ----`;

describe('pasted keys', () => {
  it.each([256, 384, 521])('may be of ECDSA with %i bits', (bits) => {
    const line = keyPair('ecdsa', bits).public;
    expect(read(line)).toEqual([line]);
  });

  it("may have a byte order mark, Windows' line ends, remarks, repeats and PuTTY's form", () => {
    const text = `\ufeff# Ours\n\n  ${ed25519.replace(' ', '\t')}  Ana at home \n${block}\n${ed25519}\n`;
    expect(read(text.replaceAll('\n', '\r\n'))).toEqual([`${ed25519} Ana at home`, `${rsa} rsa-key-20260303`]);
  });

  it.each([
    ['a private key', pair.private, 'holds a private key'],
    ["PuTTY's private key", 'PuTTY-User-Key-File-3: ssh-rsa', 'holds a private key'],
    ['a wrapped line', `${ed25519}\n${rsa.slice(0, 76)}\n${rsa.slice(76)}`, 'line 2 is cut short'],
    ['the wrong type', ed25519.replace('ssh-ed25519', 'ssh-rsa'), 'line 1 is cut short or damaged'],
    ['a point of the wrong size', `ssh-ed25519 ${sshStrings('ssh-ed25519', 'x').toString('base64')}`, 'damaged'],
    ['options', `from="192.0.2.1" ${ed25519}`, 'line 1 has options'],
    ['a short RSA key', keyPair('rsa', 1024).public, 'RSA key of 1024 bits'],
    ['DSA', `ssh-dss ${sshStrings('ssh-dss', 'p').toString('base64')}`, 'does not take'],
    ['a password after a block', `${block}\nhunter2`, `line ${block.split('\n').length + 1} is no OpenSSH public key`],
    ['too many keys', Array.from({ length: 21 }, () => keyPair().public).join('\n'), 'at most 20 keys'],
  ])('are refused for %s', (_, text, cause) => expect(() => read(text)).toThrow(cause));

  it('are read or refused, however they are damaged', () => {
    const whole = [ed25519, block, rsa].join('\n');
    const damage = fc.tuple(fc.nat(whole.length), fc.nat(40), fc.string());
    fc.assert(
      fc.property(damage, ([at, cut, inserted]) => {
        try {
          return read(whole.slice(0, at) + inserted + whole.slice(at + cut)).length <= 3;
        } catch (error) {
          return error instanceof Problem;
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

it('the host key of a secret never changes, since partners pin it', async () => {
  const { publicKey } = await hostKeyOf({ get: async () => 'ab'.repeat(32) });
  expect(lineOf(publicKey)).toMatchInlineSnapshot(
    `"ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIJABeUyedIxuAoHgYJ9YBYptoLErduc3KKUtQt0xazHv"`,
  );
});
