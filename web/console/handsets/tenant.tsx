import { useEffect, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { defineTexts, SelectField, useGet, useTexts } from '../kit.ts';

export const DEFAULT_TENANT = 'default';
const KEY = 'portico.tenant';

const texts = defineTexts({ tenant: ['Inquilino', 'Tenant'] });

/** The address names it, so a link can be shared. The menu's links do not, so the tab remembers the last. */
export function useTenant(): [tenant: string, choose: (tenant: string) => void] {
  const [query, setQuery] = useSearchParams();
  const tenant = query.get('tenant') ?? sessionStorage.getItem(KEY) ?? DEFAULT_TENANT;
  useEffect(() => sessionStorage.setItem(KEY, tenant), [tenant]);
  return [tenant, (chosen) => setQuery({ tenant: chosen })];
}

export const linkTo = (path: string, tenant: string): string => `/spdc${path}?tenant=${encodeURIComponent(tenant)}`;

/** Nothing while there is no other to choose. */
export function TenantField(): ReactNode {
  const [t, [tenant, choose], { data }] = [useTexts(texts), useTenant(), useGet('/spdc/tenants')];
  const names = data?.tenants.map((one) => one.tenant);
  if (!names || names.join() === tenant) return null;
  return (
    <div className="row">
      <SelectField label={t.tenant} options={names.map((name) => [name, name])} value={tenant} onChange={choose} />
    </div>
  );
}
