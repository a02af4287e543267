type State = [number, number, number, number, number];

const SEED_BYTES = 20;
const INITIAL_STATE: State = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];

const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** SHA-1's function of a round, plus its constant (FIPS 180-4, 4.1.1 and 4.2.1). */
function mix(round: number, b: number, c: number, d: number): number {
  if (round < 20) return ((b & c) | (~b & d)) + 0x5a827999;
  if (round < 40) return (b ^ c ^ d) + 0x6ed9eba1;
  if (round < 60) return ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc;
  return (b ^ c ^ d) + 0xca62c1d6;
}

function scheduleOf(seed: Buffer): Buffer {
  const schedule = Buffer.concat([seed], 80 * 4);
  for (let round = 16; round < 80; round++) {
    const earlier = (rounds: number): number => schedule.readInt32BE((round - rounds) * 4);
    schedule.writeInt32BE(rotateLeft(earlier(3) ^ earlier(8) ^ earlier(14) ^ earlier(16), 1), round * 4);
  }
  return schedule;
}

/** G: SHA-1's compression of one block padded with zeros. `node:crypto` cannot be kept from appending the length. */
function compress(seed: Buffer): Buffer {
  const schedule = scheduleOf(seed);
  let state = INITIAL_STATE;
  for (let round = 0; round < 80; round++) {
    const [a, b, c, d, e] = state;
    const next = rotateLeft(a, 5) + mix(round, b, c, d) + e + schedule.readInt32BE(round * 4);
    state = [next | 0, a, rotateLeft(b, 30), c, d];
  }
  const result = Buffer.alloc(SEED_BYTES);
  state.forEach((word, index) => result.writeInt32BE((word + (INITIAL_STATE[index] ?? 0)) | 0, index * 4));
  return result;
}

const integerOf = (bytes: Buffer): bigint => BigInt(`0x${bytes.toString('hex')}`);

function nextSeed(seed: Buffer, block: Buffer): Buffer {
  const sum = BigInt.asUintN(SEED_BYTES * 8, 1n + integerOf(seed) + integerOf(block));
  return Buffer.from(sum.toString(16).padStart(SEED_BYTES * 2, '0'), 'hex');
}

/** The generator of FIPS 186-2, change notice 1, as RFC 4187, appendix A, has it. The key is 20 bytes. */
export function expandKey(key: Buffer, length: number): Buffer {
  const blocks: Buffer[] = [];
  for (let seed = key; blocks.length * SEED_BYTES < length;) {
    const block = compress(seed);
    blocks.push(block);
    seed = nextSeed(seed, block);
  }
  return Buffer.concat(blocks, length);
}
