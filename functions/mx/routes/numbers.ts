import { lookUp, lookUpAll, registerOf } from '../../../shared/porting/mx/serving.ts';
import { single } from '../../../shared/porting/number-ranges.ts';
import { numberRoutes } from '../../porting/routes/numbers.ts';
import { MEXICO } from '../country.ts';

export const mexicanNumberRoutes = numberRoutes(MEXICO, {
  async lookUp(platform, numbers, at) {
    const holdings =
      numbers.length === 1
        ? [await lookUp(platform, numbers[0]!, at)]
        : await lookUpAll(platform, numbers.map(single), at);
    return holdings.map(
      ({ server, kind }) => server && { ida: server.ida, cr: server.cr, ported: server.ported, kind },
    );
  },
  history: async ({ store }, number) =>
    (await registerOf(store).history(number)).map(({ since, serving: { ida, cr, ported, portId } }) => ({
      since,
      ida,
      cr,
      ported,
      portId,
    })),
});
