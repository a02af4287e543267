import { useEffect, useRef, useState, type ReactNode } from 'react';
import { common } from '../i18n/common.ts';
import { defineTexts, useTexts } from '../i18n/texts.ts';
import { Notice } from './states.tsx';

const texts = defineTexts({
  once: ['Cópielo ahora: no se volverá a mostrar.', 'Copy it now: it will not be shown again.'],
  byHand: ['Selecciónelo y cópielo', 'Select and copy it'],
});

export function CopyButton({ text }: { text: string }): ReactNode {
  const [t, { byHand }] = [useTexts(common), useTexts(texts)];
  const [tried, setTried] = useState<{ text: string; worked: boolean }>();
  // A page that came by plain HTTP has no clipboard.
  const copy = async (): Promise<void> => navigator.clipboard.writeText(text);
  return (
    <button
      type="button"
      aria-live="polite"
      onClick={() =>
        void copy().then(
          () => setTried({ text, worked: true }),
          () => setTried({ text, worked: false }),
        )
      }
    >
      {tried?.text !== text ? t.copy : tried.worked ? t.copied : byHand}
    </button>
  );
}

export function SecretOnce({ label, secret }: { label: string; secret: string }): ReactNode {
  const t = useTexts(texts);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), [secret]);
  return (
    <div className="stack">
      <div className="secret">
        <label className="field">
          <span className="label">{label}</span>
          <input ref={input} className="mono" readOnly value={secret} onFocus={({ target }) => target.select()} />
        </label>
        <CopyButton text={secret} />
      </div>
      <Notice tone="warning">{t.once}</Notice>
    </div>
  );
}
