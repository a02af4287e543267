import { formOf } from '../../forms.ts';
import { say, type Presentation } from '../../presentation.ts';
import { flows } from '../profile.ts';
import { SHARING_FIELDS, SHARING_LABELS, sharingForms } from '../ranges/presentation.ts';
import { ids, WARSAW } from '../service.ts';
import type { InboundType } from '../wire/messages.ts';
import { schemaOf } from '../wire/schema.ts';
import { FIELDS } from './fields.ts';
import { FORMS } from './forms.ts';
import { LABELS } from './labels.ts';

const withSharing = Object.fromEntries(
  Object.entries(SHARING_LABELS).map(([part, more]) => [part, { ...LABELS[part as keyof typeof LABELS], ...more }]),
);

export const polishPresentation = (): Presentation => ({
  name: say('Polonia', 'Poland'),
  timeZone: WARSAW.name,
  numbering: { callingCode: '48', examples: ['601234567', '601360000-601360999'] },
  shapes: { number: ids.number.toJSONSchema().pattern!, caseId: ids.caseId.toJSONSchema().pattern! },
  flows,
  labels: { ...LABELS, ...withSharing },
  fields: { ...FIELDS, ...SHARING_FIELDS },
  forms: {
    ...Object.fromEntries(
      Object.entries(FORMS).map(([type, spec]) => [
        type,
        { ...formOf(schemaOf(type as InboundType), spec, FIELDS), dryRun: true },
      ]),
    ),
    ...sharingForms(),
  },
  // Each refusal names its own field.
  refusals: {},
  wire: {
    timestamp: 'YYYY-MM-DDThh:mm:ss',
    ranges: { list: 'item', from: 'number-from', to: 'number-to', reason: 'reason' },
    documents: { field: '', name: '', content: '', naming: '', extensions: [], maxBytes: 0 },
  },
});
