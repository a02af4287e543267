import { say, type Label } from '../../presentation.ts';

const coded = (code: number, es: string, en: string): Label & { readonly code: string } => ({
  code: String(code),
  es,
  en,
});

/** Xnn section 1.3: how the hub refuses an X01 or an X02, in the call itself. */
export const EXCHANGE_CODES = {
  X_UNAVAILABLE: coded(100, 'El servicio no está disponible por ahora.', 'The service is unavailable for now.'),
  X_SCHEMA: coded(101, 'El mensaje no cumple el esquema.', 'The message does not fit the schema.'),
  X_SIGNATURE: coded(
    102,
    'La firma no corresponde al certificado del cliente.',
    "The signature does not match the client's certificate.",
  ),
  X_FUTURE_DATE: coded(103, 'La fecha del mensaje es futura.', "The message's date is in the future."),
  X_PAST_EFFECT: coded(104, 'La fecha de efecto ya pasó.', 'The effective-date has passed.'),
  X_DISTANT_EFFECT: coded(
    105,
    'Falta más de un año para la fecha de efecto.',
    'The effective-date is over a year ahead.',
  ),
  X_FOREIGN_ID: coded(
    106,
    'La referencia no empieza por el código del remitente.',
    "The reference-id does not begin with the sender's code.",
  ),
  X_ID_IN_USE: coded(107, 'Otro X01 ya tiene esa referencia.', 'Another X01 has this reference-id.'),
  X_UNKNOWN_ID: coded(108, 'Ningún X01 suyo tiene esa referencia.', 'No X01 of yours has this reference-id.'),
  X_WRONG_SENDER: coded(
    109,
    'El remitente no es el operador que cede o que responde.',
    'The sender is not the providing or the responding operator.',
  ),
  X_NOT_HOLDER: coded(110, 'El cedente no es titular de los números.', 'The provider does not hold the numbers.'),
  X_PENDING: coded(111, 'Otro X01 está pendiente para esos números.', 'Another X01 is pending for these numbers.'),
  X_SHARED: coded(112, 'Los números ya están cedidos.', 'The numbers are already shared.'),
  X_NOT_SHARED: coded(
    113,
    'Los números no están cedidos ni implementados en esos términos.',
    'The numbers are not shared or implemented on these terms.',
  ),
  X_UNKNOWN_USER: coded(114, 'No existe el operador cesionario.', 'The using-operator is not known.'),
  X_UNKNOWN_SERVICES: coded(115, 'No existe el operador de servicios.', 'The services-operator is not known.'),
  X_UNKNOWN_NETWORK: coded(116, 'No existe el operador de red.', 'The network-operator is not known.'),
  X_NUMBER_TYPE: coded(117, 'Los números son de otro tipo.', 'The numbers are of another number-type.'),
  X_RECIPIENT_ID: coded(118, 'recipientId debe ser 99999.', 'The recipientId must be 99999.'),
  X_BAD_RANGE: coded(119, 'Un rango no es válido.', 'A range is not valid.'),
  X_CLOSED: coded(120, 'El acuerdo ya no admite respuestas.', 'The X01 takes no more answers.'),
  X_BAD_REASON: coded(121, 'El remitente no puede dar ese motivo.', 'The sender may not give this reason.'),
  X_BY_PORTAL: coded(
    122,
    'El remitente cede y confirma rangos por el portal.',
    'The sender shares and confirms ranges by the portal.',
  ),
  X_CHAIN_FULL: coded(
    123,
    'Los números ya están implementados y cedidos.',
    'The numbers are already both implemented and shared.',
  ),
  X_SAME_LAYER: coded(
    124,
    'Los números ya tienen un derecho de ese tipo.',
    'The numbers already have a right of this allocation-type.',
  ),
  X_UNDER_SHARING: coded(
    125,
    'La implementación no puede terminar antes que la cesión.',
    'An implementation cannot end before the sharing that rests on it.',
  ),
  X_CHANGED_USER: coded(
    126,
    'Una implementación no puede cambiar el cesionario.',
    'An implementation must keep the holder as its using-operator.',
  ),
  X_CHANGED_HOST: coded(
    127,
    'Una cesión debe mantener los operadores de la implementación.',
    "A sharing must keep the implementation's services-operator and network-operator.",
  ),
} as const;

export type ExchangeReason = keyof typeof EXCHANGE_CODES;

/** Xnn section 1.2: why an X02 closes an X01. */
export const X02_REASONS = {
  200: say('El operador no es parte de este acuerdo', 'The operator is no party to this contract'),
  201: say('Los rangos no coinciden', 'The ranges do not match'),
  202: say('La fecha de efecto no coincide', 'The effective-date does not match'),
  203: say('Retirado por el titular de los números', 'Withdrawn by the holder of the numbers'),
  204: say('Una parte no respondió a tiempo', 'A party did not answer in time'),
  205: say('El operador cedente fue dado de baja', 'The providing operator was removed'),
  206: say('El operador cesionario fue dado de baja', 'The using operator was removed'),
  207: say('El operador de servicios fue dado de baja', 'The services operator was removed'),
  208: say('El operador de red fue dado de baja', 'The network operator was removed'),
} as const;

export type X02Reason = keyof typeof X02_REASONS;
