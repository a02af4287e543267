import { Option } from 'commander';
import { DEFAULT_TENANT } from '../../shared/spdc/service.ts';

export const tenantOption = (): Option => new Option('--tenant <NAME>', 'the operator').default(DEFAULT_TENANT);

export const inTenant = (route: string, tenant: string): string => `${route}?tenant=${encodeURIComponent(tenant)}`;
