import { formOf } from '../../forms.ts';
import { say, type Presentation } from '../../presentation.ts';
import { flows } from '../flows.ts';
import { ids } from '../service.ts';
import type { InboundType } from '../wire/messages.ts';
import { schemaOf } from '../wire/schema.ts';
import { LISBON } from '../wire/times.ts';
import { FIELDS } from './fields.ts';
import { FORMS } from './forms.ts';
import { LABELS } from './labels.ts';

export const portuguesePresentation = (): Presentation => ({
  name: say('Portugal', 'Portugal'),
  timeZone: LISBON.name,
  numbering: { callingCode: '351', examples: ['212340000', '212340100-212340199'] },
  shapes: { number: ids.number.toJSONSchema().pattern!, caseId: ids.caseId.toJSONSchema().pattern! },
  flows,
  labels: LABELS,
  fields: FIELDS,
  forms: Object.fromEntries(
    Object.entries(FORMS).map(([type, spec]) => [
      type,
      { ...formOf(schemaOf(type as InboundType), spec, FIELDS), dryRun: true },
    ]),
  ),
  // Each refusal names its own field.
  refusals: {},
  // No message has a list of ranges, or documents.
  wire: {
    timestamp: 'YYYYMMDDhhmmss',
    ranges: { list: '', from: 'NumTelefoneInicial', to: 'NumTelefoneFinal', reason: 'CodigoErro' },
    documents: { field: '', name: '', content: '', naming: '', extensions: [], maxBytes: 0 },
  },
});
