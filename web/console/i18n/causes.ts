const CAUSES: readonly (readonly [english: RegExp, spanish: string])[] = [
  [/^is required$/, 'es obligatorio'],
  [/^must not be empty$/, 'no puede quedar vacío'],
  [/^must be one of (.+)$/, 'debe ser uno de estos: $1'],
  [/^must be at most (\d+)$/, 'no puede ser mayor que $1'],
  [/^must be at least (\d+)$/, 'no puede ser menor que $1'],
  [/^must have at most (\d+) characters$/, 'puede tener hasta $1 caracteres'],
  [/^must have at least (\d+) characters$/, 'debe tener al menos $1 caracteres'],
  [/^must have at least (\d+) different characters$/, 'debe tener al menos $1 caracteres distintos'],
  [/^must be a string of (\d+) digits$/, 'debe tener $1 dígitos'],
  [/^must be an http or https URL$/, 'debe ser una URL http o https'],
  [/^must be in PEM$/, 'debe estar en formato PEM'],
  [
    /^must be (\d+) to (\d+) letters, digits or (.+), and start with a letter or digit$/,
    'debe tener de $1 a $2 letras, dígitos o $3, y empezar con letra o dígito',
  ],
  [/^must be 8 digits, from (\d+) to (\d+)$/, 'debe tener 8 dígitos, de $1 a $2'],
  [/^must be a domain name of two or more labels.*/, 'debe ser un nombre de dominio de dos o más etiquetas'],
  [/^must be in the same Section.*/, 'debe ser de la misma sección y longitud que el primero, y no menor'],
  [/^must be a Section or its first digits.*/, 'debe ser una sección o sus primeros dígitos, como 01414 o 014'],
  [/^is not your password$/, 'no es su contraseña'],
];

/** The hub explains a field's fault in English. These are the faults that any form meets: another stays as it came. */
export function causeInSpanish(cause: string): string {
  const known = CAUSES.find(([english]) => english.test(cause));
  return known ? cause.replace(...known) : cause;
}
