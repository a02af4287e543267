import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useText } from '../../kit.ts';
import type { Letter } from '../api.ts';
import { useCountry } from '../country.tsx';

export function ReplyLink({ letter, type }: { letter: Letter; type: string }): ReactNode {
  const [text, { profile, link }] = [useText(), useCountry()];
  return (
    <Link className="button" href={`${link('messages', 'reply', type)}?to=${encodeURIComponent(letter.id)}`}>
      {text(profile.forms[type]!.action)}
    </Link>
  );
}
