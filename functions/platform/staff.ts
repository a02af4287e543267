import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, hasSecret, newPass } from '../../shared/platform/credentials.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { badField, Problem, shorten } from '../../shared/platform/http/problem.ts';
import { staffJournalRoute } from '../../shared/platform/http/staff-journal-route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { PLATFORM } from '../../shared/platform/platform.ts';
import { commitStaffAction } from '../../shared/platform/staff-action.ts';
import { loginSchema, MEMBER_AREA, memberKey, ROLES, type Member } from '../../shared/platform/staff/members.ts';
import { PASSWORD_AREA, passwordKey } from '../../shared/platform/staff/passwords.ts';
import { retryOnConflict } from '../../shared/platform/store/retry.ts';
import { scan, take } from '../../shared/platform/store/scan.ts';
import { put, remove, unchanged, type Store } from '../../shared/platform/store/store.ts';
import { DAY } from '../../shared/platform/time/instant.ts';

const INVITATION_MS = 7 * DAY;
// So that the list fits in one answer.
const MAX_MEMBERS = 5000;

const params = z.object({ login: loginSchema });

const details = {
  name: z
    .string()
    .trim()
    .min(1)
    .max(100)
    .regex(/^\P{Cc}*$/u, 'must have no control character'),
  role: z.enum(ROLES),
  parties: z
    .record(
      z.string().regex(/^[a-z]{1,16}$/, "must be a service's name"),
      z.string().regex(/^[!-~]{1,254}$/, "must be a party's id"),
    )
    .meta({ description: 'For the role carrier: the party that they act as in each service, such as {"mx": "101"}' }),
};
const memberSchema = z.object({ login: z.string(), ...details, state: z.enum(['invited', 'active', 'disabled']) });
const invitation = z.string().meta({ description: 'Lets its holder choose the password, once, within seven days' });

const viewOf = ({ login, name, role, parties, disabled, invitation }: Member): z.input<typeof memberSchema> => ({
  ...{ login, name, role, parties },
  state: disabled ? 'disabled' : invitation ? 'invited' : 'active',
});

const allMembers = async (store: Store): Promise<Member[]> =>
  (await take(scan<Member>(store, { pk: MEMBER_AREA }))).map(({ data }) => data);

async function checkParties(store: Store, { role, parties }: Pick<Member, 'role' | 'parties'>): Promise<void> {
  const named = Object.entries(parties);
  if (role !== 'carrier' && named.length > 0) throw badField('parties', 'is only for the role carrier');
  if (role === 'carrier' && named.length === 0) throw badField('parties', "must name the carrier's party");
  for (const [service, id] of named) {
    if (!(await hasSecret(store, service, id)))
      throw badField(
        `parties.${service}`,
        `is ${shorten(id)}, which is no party of ${service}, or one that has no secret yet. Issue its secret first, once its code is the real one`,
      );
  }
}

const list = jsonRoute(
  {
    key: 'GET /staff',
    summary: 'Everyone who has a login',
    who: 'admin',
    answer: z.object({ staff: z.array(memberSchema) }),
  },
  ({ store }) =>
    async () => ({ staff: (await allMembers(store)).map(viewOf) }),
);

const save = jsonRoute(
  {
    key: 'PUT /staff/{login}',
    summary: 'Creates or changes a member of staff. A new one has an invitation in the answer, that one time',
    who: 'admin',
    params,
    body: z.strictObject({ ...details, parties: details.parties.default({}), disabled: z.boolean().default(false) }),
    answer: memberSchema.extend({ invitation: invitation.optional() }),
  },
  (platform) =>
    async ({ caller, params: { login }, body }) => {
      const { store } = platform;
      if (login === caller.staff?.login && (body.disabled || body.role !== 'administrator'))
        throw new Problem(409, 'You cannot take away your own rights. Ask another administrator.');
      await checkParties(store, body);
      return retryOnConflict(async () => {
        const row = await store.get(memberKey(login));
        if (!row && (await allMembers(store)).length >= MAX_MEMBERS)
          throw new Problem(409, `A hub may have ${MAX_MEMBERS} members of staff.`);
        const invited = row ? undefined : newPass(login, INVITATION_MS);
        const sessions = row && !body.disabled ? row.data.sessions : [];
        const pass = invited?.pass ?? row?.data.invitation;
        // A link that went to the wrong person must not come back to life.
        const member = { login, ...body, sessions, invitation: pass && body.disabled ? { ...pass, until: 0 } : pass };
        await commitStaffAction(platform, PLATFORM, caller, 'save-member', { login, ...body }, [
          put(memberKey(login), member, unchanged(row)),
        ]);
        return { ...viewOf(member), invitation: invited?.secret };
      });
    },
);

const invite = jsonRoute(
  {
    key: 'POST /staff/{login}/invitation',
    summary: "Ends a member's password and sessions, and invites them to choose a new one",
    who: 'admin',
    params,
    answer: z.object({ invitation }),
  },
  (platform) =>
    ({ caller, params: { login } }) =>
      retryOnConflict(async () => {
        const row = await platform.store.get(memberKey(login));
        if (!row) throw new Problem(404, `Nobody has the login ${login}.`);
        const { secret, pass } = newPass(login, INVITATION_MS);
        await commitStaffAction(platform, PLATFORM, caller, 'invite-member', { login }, [
          put(row.key, { ...row.data, invitation: pass, sessions: [] }, row.revision),
          remove(passwordKey(login)),
        ]);
        return { invitation: secret };
      }),
);

/** Who has a login, and in which role. */
export default {
  name: 'platform-staff',
  entry: 'functions/platform/staff.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, {
    reads: [journalArea(PLATFORM)],
    writes: [MEMBER_AREA, PASSWORD_AREA],
    appends: [journalArea(PLATFORM)],
  }),
  routes: [list, save, invite, staffJournalRoute(PLATFORM, 'Every sign-in and every change to the staff')],
} satisfies RoutesFunction;
