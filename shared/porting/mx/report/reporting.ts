import { caseArea, loadDossier } from '../../case.ts';
import type { Reporting } from '../../report/count-log.ts';
import { loadReference, REFERENCE_AREA, type Reference } from '../reference/reference.ts';
import type { Accepted, Port } from '../rules/port.ts';
import { MX, zone } from '../service.ts';
import { figuresOf, isVerdictOnRejection, upheldIn } from './figures.ts';

export const mexicanReporting: Reporting = {
  service: MX,
  zone,
  counter: {
    access: { reads: [caseArea(MX), REFERENCE_AREA] },
    open(platform) {
      let reference: Reference | undefined;
      return async (entry) => {
        const figures = figuresOf(entry, (reference ??= await loadReference(platform)));
        if (!isVerdictOnRejection(entry)) return figures;
        // The log does not say which codes a verdict upheld, and the case does.
        return [...figures, upheldIn(entry, (await loadDossier(platform, MX, entry.caseId)).case as Port<Accepted>)];
      };
    },
  },
};
