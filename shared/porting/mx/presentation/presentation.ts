import type * as z from 'zod';
import { formOf } from '../../forms.ts';
import { say, type Presentation } from '../../presentation.ts';
import { flows } from '../profile.ts';
import { zone } from '../service.ts';
import { MAX_ATTACHED_BYTES } from '../wire/attached.ts';
import { folioId, phoneNumber, portId } from '../wire/fields.ts';
import { MESSAGES, type MessageType } from '../wire/messages.ts';
import { FIELDS, REFUSED_FIELDS } from './fields.ts';
import { FORMS } from './forms.ts';
import { LABELS } from './labels.ts';

const shapeOf = (schema: z.ZodString): string => schema.toJSONSchema().pattern!;

/** @param rehearsed the messages that have a dry run */
export const mexicanPresentation = (rehearsed: readonly string[]): Presentation => ({
  name: say('México', 'Mexico'),
  timeZone: zone.name,
  numbering: { callingCode: '52', formerPrefix: '1', examples: ['5512340000', '5512340100-5512340199'] },
  shapes: { number: shapeOf(phoneNumber), folio: shapeOf(folioId), caseId: shapeOf(portId) },
  flows,
  labels: LABELS,
  fields: FIELDS,
  forms: Object.fromEntries(
    Object.entries(FORMS).map(([type, spec]) => [
      type,
      { ...formOf(MESSAGES[type as MessageType].body, spec, FIELDS), dryRun: rehearsed.includes(type) },
    ]),
  ),
  refusals: REFUSED_FIELDS,
  wire: {
    timestamp: 'YYYYMMDDhhmmss',
    ranges: { list: 'NumberRange', from: 'NumberFrom', to: 'NumberTo', reason: 'ReasonCode' },
    documents: {
      field: 'Attachments',
      name: 'FileName',
      content: 'Content',
      naming: '{caseId}{message}-{type}.{extension}',
      extensions: ['pdf', 'jpg', 'jpeg', 'gif'],
      maxBytes: MAX_ATTACHED_BYTES,
    },
  },
});
