import { formOf } from '../../forms.ts';
import { say, type Presentation } from '../../presentation.ts';
import { flows } from '../flows.ts';
import { caseId } from '../ids.ts';
import { canGoToHub, type SendableType } from '../rules/addressing.ts';
import { zone } from '../service.ts';
import { NUMBER } from '../wire/fields.ts';
import { jsonSchemaOf } from '../wire/json.ts';
import { FIELDS, REFUSED_FIELDS } from './fields.ts';
import { FORMS } from './forms.ts';
import { LABELS } from './labels.ts';

export const swedishPresentation = (): Presentation => ({
  name: say('Suecia', 'Sweden'),
  timeZone: zone.name,
  numbering: { callingCode: '46', trunkPrefix: '0', examples: ['46701740605', '46846500400-46846500499'] },
  shapes: {
    number: NUMBER.source,
    folio: '^[A-Za-z0-9]{1,16}\\d{8}46\\d{5,13}$',
    caseId: caseId.toJSONSchema().pattern!,
  },
  flows,
  labels: LABELS,
  fields: FIELDS,
  forms: Object.fromEntries(
    (Object.keys(FORMS) as SendableType[]).map((type) => [
      type,
      { ...formOf(jsonSchemaOf(type, canGoToHub(type)), FORMS[type], FIELDS), dryRun: true },
    ]),
  ),
  refusals: REFUSED_FIELDS,
  wire: {
    timestamp: 'YYYYMMDDhhmmss',
    // A label has one range, as two plain fields, and no message carries a document.
    ranges: { list: '', from: 'firstNumber', to: 'lastNumber', reason: '' },
    documents: { field: '', name: '', content: '', naming: '', extensions: [], maxBytes: 0 },
  },
});
