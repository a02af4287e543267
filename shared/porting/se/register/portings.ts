import { scan, take } from '../../../platform/store/scan.ts';
import { put, type Store, type Write } from '../../../platform/store/store.ts';
import type { NumberRange } from '../../number-ranges.ts';
import { idOf } from '../ids.ts';
import { SE } from '../service.ts';

// The register is filed by number. These rows say where to look for a Porting ID (section 10.25).

export const PORTING_AREA = `${SE}.porting`;

const partition = (portingId: string): string => `${PORTING_AREA}#${idOf(portingId)}`;

type Part = NumberRange & { readonly caseId: string };

export const listPorting = (portingId: string, caseId: string, { from, to }: NumberRange): Write =>
  put({ pk: partition(portingId), sk: `${from}#${caseId}` }, { from, to, caseId });

export const partsOfPorting = async (store: Store, portingId: string): Promise<Part[]> =>
  (await take(scan<Part>(store, { pk: partition(portingId) }))).map(({ data }) => data);
