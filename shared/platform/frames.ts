/** The length of the first of some messages that come back to back. After one that is `broken`, no other can be found. */
export type FrameEnd = (bytes: Buffer) => number | 'more' | 'broken';

/** Editors and terminals add line ends, and no frame begins with one. */
export function pastLineEnds(bytes: Buffer): Buffer {
  let start = 0;
  while (bytes[start] === 0x0a || bytes[start] === 0x0d) start++;
  return bytes.subarray(start);
}

/** The messages of a body or a file. What is cut short or broken counts as one more, so that it gets its refusal. */
export function framesIn(bytes: Buffer, frameEnd: FrameEnd): Buffer[] {
  const frames: Buffer[] = [];
  for (let rest = pastLineEnds(bytes); rest.length > 0; rest = pastLineEnds(rest.subarray(frames.at(-1)!.length))) {
    const end = frameEnd(rest);
    frames.push(typeof end === 'number' ? rest.subarray(0, end) : rest);
  }
  return frames;
}
