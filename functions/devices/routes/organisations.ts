import * as z from 'zod';
import {
  abbreviationSchema,
  detailsSchema,
  findOrganisation,
  idKey,
  listOrganisations,
  organisationKey,
  type Organisation,
} from '../../../shared/devices/organisations.ts';
import { DEVICES } from '../../../shared/devices/service.ts';
import { loadSettings } from '../../../shared/devices/settings.ts';
import { DOWNLOADS_A_DAY } from '../../../shared/devices/sg18/names.ts';
import { REASONS } from '../../../shared/devices/sg18/reasons.ts';
import { setTimetable } from '../../../shared/devices/timetables.ts';
import { firstSecret, issueSecret, overlapSchema } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { ABSENT, put, unchanged, type Store } from '../../../shared/platform/store/store.ts';
import { ORGANISATION_OR_ADMIN, ownedBy } from '../callers.ts';

const params = z.object({ ABBR: abbreviationSchema });
const organisation = detailsSchema.extend({ abbreviation: abbreviationSchema });

async function checkDetails(
  store: Store,
  { abbreviation, id, kind, profile, proxyFor }: Organisation,
  before?: Organisation,
): Promise<void> {
  if (before && before.id !== id) throw badField('id', `must stay ${before.id}, which its records bear`, 409);
  if (before && (before.kind === 'seir') !== (kind === 'seir'))
    throw badField('kind', 'cannot change to or from seir', 409);
  if (id === (await loadSettings(store)).systemId) throw badField('id', "is the System's own");
  const holder = (await store.get(idKey(id)))?.data ?? abbreviation;
  if (holder !== abbreviation) throw badField('id', `belongs to ${holder}`, 409);
  if (proxyFor?.length && kind !== 'seir') throw badField('proxyFor', 'is only for an seir');
  for (const [index, name] of (proxyFor ?? []).entries())
    if ((await findOrganisation(store, name))?.kind !== 'cno')
      throw badField(`proxyFor[${index}]`, `is ${name}, which is no CNO`);
  if (profile?.reasons?.length && !profile.reasons.some((code) => REASONS.get(code)?.removedBy))
    throw badField('profile.reasons', "must have an insert's code, such as 0011, which brings its removals");
  const most = DOWNLOADS_A_DAY[profile?.format ?? 1];
  if (new Set(profile?.schedule).size > most)
    throw badField('profile.schedule', `may have ${most} times in this format`);
}

const save = jsonRoute(
  {
    key: 'PUT /devices/organisations/{ABBR}',
    summary:
      'Creates or replaces an organisation and its download profile. Its first secret is in the answer, that one time',
    who: 'admin',
    params,
    body: organisation.partial({ abbreviation: true }),
    answer: organisation.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    ({ caller, params: { ABBR: abbreviation }, body }) =>
      retryOnConflict(async () => {
        const { store } = platform;
        if ((body.abbreviation ?? abbreviation) !== abbreviation)
          throw badField('abbreviation', `must be ${abbreviation}, as in the path`);
        const [saved, before] = [{ abbreviation, ...body }, await store.get(organisationKey(abbreviation))];
        await checkDetails(store, saved, before?.data);
        const { secret, writes } = await firstSecret(store, DEVICES, abbreviation);
        await commitStaffAction(platform, DEVICES, caller, 'save-organisation', saved, [
          put(organisationKey(abbreviation), saved, unchanged(before)),
          ...(before ? [] : [put(idKey(saved.id), abbreviation, ABSENT)]),
          ...writes,
          ...(await setTimetable(platform, abbreviation, (saved.kind === 'cno' && saved.profile?.schedule) || [])),
        ]);
        return { ...saved, secret };
      }),
);

const read = jsonRoute(
  {
    key: 'GET /devices/organisations/{ABBR}',
    summary: 'An organisation, with its profile',
    who: ORGANISATION_OR_ADMIN,
    params,
    answer: organisation,
  },
  ({ store }) =>
    ({ caller, params }) =>
      ownedBy(store, caller, params.ABBR),
);

const list = jsonRoute(
  {
    key: 'GET /devices/organisations',
    summary: 'Every organisation, with whom to ask about its records',
    who: ORGANISATION_OR_ADMIN,
    also: ['regulator'],
    answer: z.object({
      organisations: z.array(
        organisation.pick({ abbreviation: true, id: true, kind: true, name: true, contact: true }),
      ),
    }),
  },
  ({ store }) =>
    async () => ({
      organisations: (await listOrganisations(store)).map(({ abbreviation, id, kind, name, contact }) => ({
        abbreviation,
        id,
        kind,
        name,
        contact,
      })),
    }),
);

const rotate = jsonRoute(
  {
    key: 'POST /devices/organisations/{ABBR}/secret',
    summary: 'Issues a new secret. The old one lasts for overlapSeconds of real time',
    who: 'admin',
    params,
    body: overlapSchema,
    answer: z.object({ abbreviation: abbreviationSchema, secret: z.string() }),
  },
  (platform) =>
    ({ caller, params, body }) =>
      retryOnConflict(async () => {
        const { abbreviation } = await ownedBy(platform.store, caller, params.ABBR);
        const { secret, write } = await issueSecret(platform.store, DEVICES, abbreviation, body.overlapSeconds * 1000);
        await commitStaffAction(platform, DEVICES, caller, 'issue-secret', { abbreviation, ...body }, [write]);
        return { abbreviation, secret };
      }),
);

export const organisationRoutes = [save, read, list, rotate];
