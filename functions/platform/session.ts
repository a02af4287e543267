import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, callerOf, isPass, ownerOf } from '../../shared/platform/credentials.ts';
import { ALLOWANCE_AREA, byAddress, refund, spend } from '../../shared/platform/http/allowances.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { bearerOf } from '../../shared/platform/http/middleware.ts';
import { badField, Problem } from '../../shared/platform/http/problem.ts';
import type { HttpEvent } from '../../shared/platform/http/route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { PLATFORM, type Platform } from '../../shared/platform/platform.ts';
import { commitStaffAction } from '../../shared/platform/staff-action.ts';
import { loginSchema, MEMBER_AREA, memberKey, ROLES, type Member } from '../../shared/platform/staff/members.ts';
import {
  givenPassword,
  hashPassword,
  isPassword,
  newPassword,
  PASSWORD_AREA,
  passwordKey,
  type PasswordHash,
} from '../../shared/platform/staff/passwords.ts';
import { sessionSchema, withSession } from '../../shared/platform/staff/sessions.ts';
import { retryOnConflict } from '../../shared/platform/store/retry.ts';
import { put, type Row, type Store, type Write } from '../../shared/platform/store/store.ts';
import { HOUR, MINUTE } from '../../shared/platform/time/instant.ts';

/** The password's row, if this is it. */
async function tryPassword(
  store: Store,
  event: HttpEvent,
  login: string,
  password: string,
): Promise<Row<PasswordHash> | undefined> {
  const stored = await store.get(passwordKey(login));
  // A new password has all its tries, so that a new invitation ends a lock.
  const name = `password ${stored?.revision} of ${login}`;
  const tries = [
    // One connection gets a share of the login's tries, whatever it says that it forwards for, and so locks nobody out.
    ...byAddress(event, { name, most: 5, spanMs: 15 * MINUTE }, 2),
    { name, most: 200, spanMs: HOUR },
    ...byAddress(event, { name: 'passwords', most: 50, spanMs: 15 * MINUTE }),
  ];
  await spend(store, tries);
  if (!(await isPassword(password, stored?.data))) return undefined;
  await refund(store, tries);
  return stored;
}

/** The member's row, unless it is disabled or its password has changed since that was tried. */
async function stillHolding(store: Store, login: string, tried?: Row<PasswordHash>): Promise<Row<Member> | undefined> {
  // In this order: a change of the password also writes the member's row, and so fails whatever rests on this read.
  const row = tried && (await store.get(memberKey(login)));
  return row && !row.data.disabled && (await store.get(tried.key))?.revision === tried.revision ? row : undefined;
}

const commit = (platform: Platform, event: string, row: Row<Member>, member: Member, ...more: Write[]): Promise<void> =>
  commitStaffAction(platform, PLATFORM, callerOf(member), event, {}, [put(row.key, member, row.revision), ...more]);

const signIn = jsonRoute(
  {
    key: 'POST /session',
    summary: 'Signs a member of staff in. The token is a bearer secret for twelve hours',
    who: 'anyone',
    body: z.strictObject({ login: loginSchema, password: givenPassword }),
    answer: sessionSchema,
  },
  (platform) =>
    async ({ event, body: { login, password } }) => {
      const tried = await tryPassword(platform.store, event, login, password);
      return retryOnConflict(async () => {
        const row = await stillHolding(platform.store, login, tried);
        if (!row) throw new Problem(401, 'The login or the password is wrong.');
        const { member, session } = withSession(row.data);
        await commit(platform, 'sign-in', row, member);
        return session;
      });
    },
);

const accept = jsonRoute(
  {
    key: 'POST /session/invitation',
    summary: 'Chooses a password with an invitation, and signs its holder in',
    who: 'anyone',
    body: z.strictObject({ invitation: z.string().trim().max(200), password: newPassword }),
    answer: sessionSchema,
  },
  (platform) =>
    ({ body: { invitation, password } }) =>
      retryOnConflict(async () => {
        const login = ownerOf(invitation)?.id;
        const row = login === undefined ? undefined : await platform.store.get(memberKey(login));
        if (!row || row.data.disabled || !isPass(invitation, row.data.invitation))
          throw new Problem(401, 'The invitation has been used, has lapsed or is wrong. Ask for a new one.');
        const { member, session } = withSession({ ...row.data, invitation: undefined });
        await commit(
          platform,
          'choose-password',
          row,
          member,
          put(passwordKey(member.login), await hashPassword(password)),
        );
        return session;
      }),
);

const whoAmI = jsonRoute(
  {
    key: 'GET /session',
    summary: 'Whose secret this is, and in which role',
    who: 'any-secret',
    answer: z.object({
      role: z.enum(ROLES),
      login: z.string().optional(),
      name: z.string().optional(),
      parties: z.record(z.string(), z.string()),
    }),
  },
  () =>
    async ({ caller }) => {
      if (caller.staff) {
        const { role, login, name, parties } = caller.staff;
        return { role, login, name, parties };
      }
      return caller.role === 'admin'
        ? { role: 'administrator' as const, parties: {} }
        : { role: 'carrier' as const, parties: { [caller.service]: caller.id } };
    },
);

const signOut = jsonRoute(
  {
    key: 'DELETE /session',
    summary: "Ends a member's session. Any other secret goes on working",
    who: 'any-secret',
    answer: z.object({}),
  },
  ({ store }) =>
    ({ caller, event }) =>
      retryOnConflict(async () => {
        const row = caller.staff && (await store.get(memberKey(caller.staff.login)));
        if (!row) return {};
        const sessions = row.data.sessions.filter((pass) => !isPass(bearerOf(event)!, pass));
        await store.write([put(row.key, { ...row.data, sessions }, row.revision)]);
        return {};
      }),
);

const changePassword = jsonRoute(
  {
    key: 'PUT /session/password',
    summary: "Changes a member's own password, and ends their other sessions",
    who: 'any-secret',
    body: z.strictObject({ current: givenPassword, password: newPassword }),
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, event, body: { current, password } }) => {
      if (!caller.staff) throw new Problem(403, 'Only a member of staff has a password.');
      const { login } = caller.staff;
      const tried = await tryPassword(platform.store, event, login, current);
      return retryOnConflict(async () => {
        const row = await stillHolding(platform.store, login, tried);
        if (!row) throw badField('current', 'is not your password');
        const member = { ...row.data, sessions: row.data.sessions.filter((pass) => isPass(bearerOf(event)!, pass)) };
        await commit(platform, 'change-password', row, member, put(passwordKey(login), await hashPassword(password)));
        return {};
      });
    },
);

/** What members of staff do for themselves. */
export default {
  name: 'platform-session',
  entry: 'functions/platform/session.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, {
    writes: [MEMBER_AREA, PASSWORD_AREA, ALLOWANCE_AREA],
    appends: [journalArea(PLATFORM)],
  }),
  routes: [signIn, accept, whoAmI, signOut, changePassword],
} satisfies RoutesFunction;
