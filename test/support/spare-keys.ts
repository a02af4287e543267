import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { promisify } from 'node:util';

// Finding an RSA key's primes takes longer than most tests, and each Polish or mail hub wants several keys.
// So a test process makes this many of each form, and then hands out the same ones in turn. Commands make their own.
const KEYS = 12;

function inTurn<K>(make: (...args) => Promise<K>, isSpared: (...args) => boolean) {
  const made: Promise<K>[] = [];
  let asked = 0;
  return (...args) => (isSpared(...args) ? (made[asked++ % KEYS] ??= make(...args)) : make(...args));
}

const { generateKeyPair, webcrypto } = crypto;
const PATCHED = Symbol.for('spare keys');

// This file runs before each test file, and the process lasts for many.
if (!generateKeyPair[PATCHED]) {
  crypto.generateKeyPair = Object.assign(generateKeyPair.bind(crypto), {
    [PATCHED]: true,
    [promisify.custom]: inTurn(
      promisify(generateKeyPair),
      (type, options) => type === 'rsa' && JSON.stringify(options) === '{"modulusLength":2048}',
    ),
  });
  webcrypto.subtle.generateKey = inTurn(
    webcrypto.subtle.generateKey.bind(webcrypto.subtle),
    ({ name, modulusLength }) => name === 'RSASSA-PKCS1-v1_5' && modulusLength === 2048,
  );
  syncBuiltinESMExports();
}
