import { useState } from 'react';

interface Bound {
  readonly name: string;
  readonly value: string;
  readonly onChange: (text: string) => void;
}

/**
 * A form's texts, and the props that tie a field to each.
 * @param prefix what leads their names in the hub's faults
 */
export function useTyped<Name extends string>(
  initial: Record<Name, string>,
  prefix = '',
): [typed: Record<Name, string>, field: (name: Name) => Bound] {
  const [typed, setTyped] = useState(initial);
  return [
    typed,
    (name) => ({ name: prefix + name, value: typed[name], onChange: (text) => setTyped({ ...typed, [name]: text }) }),
  ];
}
