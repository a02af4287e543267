import type * as z from 'zod';
import { call, type CallResult } from '../platform/delivery/call.ts';
import { describeFaults, validate } from '../platform/http/problem.ts';
import { MINUTE } from '../platform/time/instant.ts';
import type { PlugIn } from './tenants/connections.ts';
import { busy, type Refusal } from './wire/reply.ts';

/** Another system's fault must not cost a handset its settings, as a 403 or five 500s would. */
export const unavailable = (system: string, cause: string): Refusal => busy(`${system} failed. ${cause}`, MINUTE);

/** The JSON of another system's 200. */
export function answerOf<S extends z.ZodType>(system: string, result: CallResult, schema: S): z.output<S> {
  if ('failed' in result) throw unavailable(system, result.cause);
  if (result.status !== 200) throw unavailable(system, `It answered ${result.status}.`);
  let json: unknown;
  try {
    json = JSON.parse(result.body.toString());
  } catch {
    throw unavailable(system, 'Its answer is not JSON.');
  }
  const checked = validate(schema, json, 'the whole');
  if ('faults' in checked) throw unavailable(system, `In its answer, ${describeFaults(checked.faults)}`);
  return checked.value;
}

/** Asks one of the operator's systems. Undefined for its 404, by which it says that it knows no such thing. */
export async function ask<S extends z.ZodType>(
  system: string,
  { secret, ...target }: PlugIn,
  question: object,
  schema: S,
): Promise<z.output<S> | undefined> {
  const headers = { 'content-type': 'application/json', ...(secret && { authorization: `Bearer ${secret}` }) };
  const result = await call(target, headers, Buffer.from(JSON.stringify(question)));
  return 'status' in result && result.status === 404 ? undefined : answerOf(system, result, schema);
}
