import * as z from 'zod';
import { newPass } from '../credentials.ts';
import { HOUR, isoUtc } from '../time/instant.ts';
import type { Member } from './members.ts';

const SESSION_MS = 12 * HOUR;
const MAX_SESSIONS = 10;

export const sessionSchema = z.object({ token: z.string(), expiresAt: z.string() });

/** The member with one more session, in place of the oldest if need be. */
export function withSession(member: Member): { member: Member; session: z.output<typeof sessionSchema> } {
  const { secret, pass } = newPass(member.login, SESSION_MS);
  const sessions = [...member.sessions.filter(({ until }) => until > Date.now()), pass].slice(-MAX_SESSIONS);
  return { member: { ...member, sessions }, session: { token: secret, expiresAt: isoUtc(pass.until) } };
}
