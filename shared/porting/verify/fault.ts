import * as z from 'zod';

export const faultSchema = z.object({
  kind: z.enum(['case', 'journal', 'timer', 'list', 'lock', 'register', 'file', 'plan', 'row']),
  /** A case's id, a number, a path or a row's key. */
  subject: z.string(),
  cause: z.string(),
});

/** Something that the stored data should never say. */
export type Fault = z.output<typeof faultSchema>;

export const fault = (kind: Fault['kind'], subject: string, cause: string): Fault => ({ kind, subject, cause });

export const faultText = ({ kind, subject, cause }: Fault): string => `${kind} ${subject}: ${cause}`;

/** Names the first of some numbers, and counts the rest. */
export const some = ([first, ...rest]: readonly string[]): string =>
  rest.length > 0 ? `${first} and ${rest.length} more` : `${first}`;

/** Reports data that cannot be read as a fault. Any other failure, such as a time-out, says nothing of the data. */
export async function orUnreadable(
  kind: Fault['kind'],
  subject: string,
  check: () => Promise<Fault[]>,
): Promise<Fault[]> {
  try {
    return await check();
  } catch (error) {
    const { message } = error as Error;
    if (/missing from the file store/.test(message)) return [fault('file', subject, message)];
    // A parser's own message can quote the data.
    if (error instanceof SyntaxError || error instanceof TypeError)
      return [fault(kind, subject, 'What is stored for it cannot be read.')];
    throw error;
  }
}
