/** The length of the first of some messages that come back to back. After one that is `broken`, no other can be found. */
export type FrameEnd = (bytes: Buffer) => number | 'more' | 'broken';

/** Takes the whole messages from the front of a stream. */
export function splitFrames(bytes: Buffer, frameEnd: FrameEnd): { frames: Buffer[]; rest: Buffer; isBroken: boolean } {
  const frames: Buffer[] = [];
  let rest = bytes;
  while (rest.length > 0) {
    const end = frameEnd(rest);
    if (typeof end !== 'number') return { frames, rest, isBroken: end === 'broken' };
    frames.push(rest.subarray(0, end));
    rest = rest.subarray(end);
  }
  return { frames, rest, isBroken: false };
}

/** The messages of a body or a file. What is cut short or broken counts as one more, so that it gets its refusal. */
export function framesIn(bytes: Buffer, frameEnd: FrameEnd): Buffer[] {
  const { frames, rest } = splitFrames(bytes, frameEnd);
  return rest.length > 0 ? [...frames, rest] : frames;
}
