import { Answer, jsonRoute } from '../http/json-route.ts';
import { Problem } from '../http/problem.ts';
import type { Route } from '../http/route.ts';
import { authorityKey } from './authority.ts';

const PEM = 'application/x-pem-file';

/** Its function reads the service's `authorityArea`. */
export const authorityRoute = (service: string, summary: string): Route =>
  jsonRoute({ key: `GET /${service}/ca.pem`, summary, who: 'anyone', answer: PEM }, ({ store }) => async () => {
    const row = await store.get(authorityKey(service));
    if (!row) throw new Problem(404, 'The first listener to start makes the authority, and none has yet.');
    return new Answer({ statusCode: 200, headers: { 'content-type': PEM }, body: row.data.cert });
  });
