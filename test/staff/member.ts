import { Client } from '../support/client.ts';

export const PASSWORD = 'correct horse, battery';

/** Invites a member of staff, who chooses PASSWORD. Gives a client that holds their session. */
export async function member(admin: Client, login: string, role: string, parties = {}, name = login) {
  const { invitation } = await admin.ok('PUT', `/staff/${login}`, { name, role, parties });
  const { token } = await new Client(admin.url).ok('POST', '/session/invitation', { invitation, password: PASSWORD });
  return new Client(admin.url, token);
}
