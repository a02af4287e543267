import type { Service } from '../shared/platform/manifest.ts';

// In the manifest's order. Each is imported only if the hub runs it.
const LOADERS = {
  mx: async () => (await import('../functions/mx/service.ts')).mxService,
  pt: async () => (await import('../functions/pt/service.ts')).default,
  se: async () => (await import('../functions/se/service.ts')).default,
  pl: async () => (await import('../functions/pl/service.ts')).default,
  uk: async () => (await import('../functions/uk/service.ts')).default,
  de: async () => (await import('../functions/de/service.ts')).default,
  devices: async () => (await import('../functions/devices/service.ts')).devicesService,
  spdc: async () => (await import('../functions/spdc/service.ts')).spdcService,
  mail: async () => (await import('../functions/mail/service.ts')).default,
} satisfies Record<string, () => Promise<Service>>;

export const SERVICE_NAMES: readonly string[] = Object.keys(LOADERS);

/** These services, after the one that every hub has. */
export async function loadServices(names = SERVICE_NAMES): Promise<Service[]> {
  const { platformService } = await import('../functions/platform/service.ts');
  const chosen = Object.entries(LOADERS).filter(([name]) => names.includes(name));
  return [platformService, ...(await Promise.all(chosen.map(([, load]): Promise<Service> => load())))];
}
