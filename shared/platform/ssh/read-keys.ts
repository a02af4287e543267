import { badField } from '../http/problem.ts';
import { faultOf, typeOf, type PublicKey } from './public-key.ts';

export const MAX_KEYS = 20;
const MAX_COMMENT = 200;

const PRIVATE_KEY = /PRIVATE KEY|PuTTY-User-Key-File/;
// Every key's base64 starts with the zeros of its first length.
const LINE = /(?:^|\s)([a-z][\w.@-]{1,60})\s+(AAAA[A-Za-z\d+/]*={0,2})(?:\s+(.*))?$/;
const BLOCK = /^---- BEGIN SSH2 PUBLIC KEY ----$([^]*?)^---- END SSH2 PUBLIC KEY ----$/gm;

/**
 * Reads an authorized_keys file, or public keys' files one after another. A refusal quotes nothing of the text,
 * which could be a secret pasted by mistake.
 */
export function readKeys(pasted: string, field: string): PublicKey[] {
  if (PRIVATE_KEY.test(pasted))
    throw badField(field, 'holds a private key. Nothing was stored. Make a new pair, and send only its .pub file');
  const lines = pasted.split(/\r\n?|\n/).map((line) => line.trim());
  const keys = new Map<string, PublicKey>();
  for (const [index, line] of lines.join('\n').replace(BLOCK, asLine).split('\n').entries()) {
    if (line === '' || line.startsWith('#')) continue;
    const key = readLine(line);
    if (typeof key === 'string') throw badField(field, `has a fault: line ${index + 1} ${key}`);
    if (!keys.has(key.blob)) keys.set(key.blob, key);
    if (keys.size > MAX_KEYS) throw badField(field, `must hold at most ${MAX_KEYS} keys`);
  }
  return [...keys.values()];
}

/** The key, or what is wrong with the line. */
function readLine(line: string): PublicKey | string {
  const found = LINE.exec(line);
  if (!found) return 'is no OpenSSH public key, which reads like "ssh-ed25519 AAAA… comment"';
  if (found.index > 0) return "has options or a host's name before its key. The hub would not honour them: remove them";
  const [, type = '', blob = '', comment] = found;
  const key = { type, blob: Buffer.from(blob, 'base64').toString('base64'), comment: comment?.slice(0, MAX_COMMENT) };
  return faultOf(key) ?? key;
}

/** PuTTY saves a public key as a block (RFC 4716). Its line is padded, so that later lines keep their numbers. */
function asLine(block: string, inside: string): string {
  const lines = inside.replaceAll('\\\n', '').split('\n');
  const blob = lines.filter((line) => !line.includes(':')).join('');
  const [, comment = ''] = /^Comment: *"?(.*?)"?$/im.exec(lines.join('\n')) ?? [];
  return `${typeOf(blob) ?? 'unknown'} ${blob} ${comment}`.trim() + block.replace(/[^\n]/g, '');
}
