import { ApiError } from '../api/api-error.ts';
import type { Answer, Api } from '../api/api.ts';
import { operationOf, type OpenApi } from '../api/schemas.ts';
import type { Viewer } from '../session/viewer.ts';
import type { Country, Hub } from './hub.ts';

async function loadCountry(api: Api, service: string): Promise<Country> {
  try {
    const profile = await api.call<Answer<'get', '/{country}/profile'>>('get', `/${service}/profile`);
    return { service, profile };
  } catch (error) {
    if (error instanceof ApiError && error.status === 403) return { service };
    throw error;
  }
}

/** Who the user is, and what the hub offers. A country is a service that has a profile. */
export async function loadHub(api: Api): Promise<{ viewer: Viewer; hub: Hub }> {
  const [viewer, { sandbox, services }, openApi] = await Promise.all([
    api.call<Viewer>('get', '/session'),
    api.call<Pick<Hub, 'sandbox' | 'services'>>('get', '/health'),
    api.call<OpenApi>('get', '/openapi.json'),
  ]);
  const countries = await Promise.all(
    services
      .filter((service) => operationOf(openApi, 'GET /{country}/profile', service))
      .map(async (service) =>
        viewer.role === 'carrier' && !viewer.parties[service] ? { service } : loadCountry(api, service),
      ),
  );
  return { viewer, hub: { sandbox, services, countries, openApi } };
}
