import type { ReactNode } from 'react';
import icon from '../../icon.svg';
import { setLanguage, useLanguage } from '../i18n/texts.ts';

export const Brand = (): ReactNode => (
  <span className="brand">
    <img src={icon} alt="" width={26} height={26} />
    Portico
  </span>
);

export function LanguageSwitch(): ReactNode {
  const other = useLanguage() === 'es' ? 'en' : 'es';
  return (
    <button type="button" className="link" lang={other} onClick={() => setLanguage(other)}>
      {other === 'es' ? 'Español' : 'English'}
    </button>
  );
}
