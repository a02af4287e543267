import { hash } from 'node:crypto';
import * as z from 'zod';
import { badField } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { newId, stage } from '../../contents.ts';
import type { Step } from '../../edi/exchanges.ts';
import { fieldsSchema, givenFiles, readGivenFiles } from '../cargo-json.ts';
import { edifactText, xmlText } from '../centre/results.ts';
import { writeFields } from '../codec/fields.ts';
import { writeMail, type Cargo } from '../codec/mail.ts';
import { REQUEST, writeMessage } from '../codec/message.ts';
import { findLayout, procedureCode } from '../layouts.ts';
import { systemSchema, type ShownGateway } from './gateways.ts';
import { opening, tagKey } from './outbox.ts';

export const newRequestSchema = z.strictObject({
  procedure: procedureCode.optional(),
  fields: fieldsSchema.optional(),
  files: givenFiles,
  xml: z.string().optional().meta({ description: 'In place of a procedure and its fields' }),
  edifact: z.string().optional().meta({ description: 'The same: an interchange, with a character for each byte' }),
  tag: z
    .string()
    .regex(/^[!-~]{1,26}$/, 'must be 1 to 26 ASCII characters with no space')
    .optional()
    .meta({ description: 'Unique to the gateway. With one of your own, it is safe to post the request again' }),
  reference: z.string().default('').meta({ description: 'The input reference, which results echo' }),
  continuation: z.string().default(''),
  system: systemSchema.optional(),
  follow: z
    .int()
    .min(0)
    .max(1000)
    .default(100)
    .meta({ description: 'How many continuation keys the gateway follows by itself' }),
});
type NewRequest = z.output<typeof newRequestSchema>;

async function cargoOf(
  { store, files }: Platform,
  gateway: ShownGateway,
  request: NewRequest,
  tag: string,
): Promise<Cargo> {
  const { procedure, fields = {}, xml, edifact, reference, continuation, system = gateway.system } = request;
  if ([procedure, xml, edifact].filter((one) => one !== undefined).length !== 1)
    throw badField('procedure', 'or xml or edifact is required, and only one of them');
  const stray =
    (['fields', 'reference', 'continuation', 'system'] as const).find((name) => request[name]) ??
    (request.files.length > 0 && 'files');
  if (procedure === undefined && stray) throw badField(stray, 'can go only with a procedure');
  if (xml !== undefined) return { form: 'xml', text: xmlText(xml), files: [] };
  if (edifact !== undefined) return { form: 'edifact', text: edifactText(edifact), files: [] };
  const layout = await findLayout(store, 'requests', procedure!);
  if (!layout) throw badField('procedure', `is ${procedure}, which has no layout. The administrator loads them`);
  const header = { procedure, tag, reference, continuation, system, password: '********' };
  return {
    form: 'edi',
    text: writeMessage(REQUEST, header, writeFields(layout, fields, true)),
    files: await readGivenFiles(files, request.files),
  };
}

/** Gives its id once it is durable. The same request under the same tag gives the same id, and is not sent again. */
export async function post(
  platform: Platform,
  gateway: ShownGateway,
  request: NewRequest,
  by: Omit<Step, 'event'>,
): Promise<string> {
  const [id, digest] = [newId(), hash('sha256', JSON.stringify(request))];
  const tag = request.tag ?? id.toUpperCase();
  return retryOnConflict(async () => {
    const taken = (await platform.store.get(tagKey(gateway.name, tag)))?.data;
    if (taken?.digest === digest) return taken.id;
    if (taken) throw badField('tag', `is that of another request, ${taken.id}`, 409);
    const cargo = await cargoOf(platform, gateway, request, tag);
    const { form } = cargo;
    const to = form === 'edifact' ? gateway.edifactCentre : gateway.centre;
    const { writes, ...staged } = await stage(
      platform,
      writeMail({ from: gateway.address, to, at: await platform.clock.now() }, cargo, false),
      {},
    );
    const { reference, continuation, follow } = request;
    const outgoing = {
      mail: { id: staged.id, size: staged.size },
      form,
      tag,
      reference: reference.trimEnd(),
      continuation,
      root: id,
      pagesLeft: follow,
    };
    const step = { ...by, event: 'posted', detail: { size: staged.size, files: cargo.files.map(({ name }) => name) } };
    await platform.store.write([
      ...writes,
      ...(await opening(platform, gateway.name, request.procedure ?? form.toUpperCase(), id, outgoing, step, digest)),
    ]);
    return id;
  });
}
