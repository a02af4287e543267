import { defineTexts } from '../i18n/texts.ts';

export const texts = defineTexts({
  signIn: ['Iniciar sesión', 'Sign in'],
  login: ['Usuario', 'Login'],
  password: ['Contraseña', 'Password'],
  secret: ['Token o secreto', 'Token or secret'],
  secretHint: [
    'El token del administrador o el secreto de un participante.',
    "The administrator's token, or a party's secret.",
  ],
  useSecret: ['Entrar con un token o un secreto', 'Use a token or a secret'],
  usePassword: ['Entrar con usuario y contraseña', 'Use a login and password'],
  wrongPassword: ['El usuario o la contraseña no son correctos.', 'The login or the password is wrong.'],
  wrongSecret: ['Ese token o secreto no es válido.', 'That token or secret is not valid.'],
  tooMany: ['Demasiados intentos. Espere unos minutos.', 'Too many tries. Wait a few minutes.'],
  expired: ['Su sesión terminó. Inicie sesión de nuevo.', 'Your session has ended. Sign in again.'],
  kept: [
    (login: string) => `Si entra como ${login}, seguirá donde estaba, con lo que había escrito.`,
    (login: string) => `As ${login}, you go on where you were, with what you had typed.`,
  ],
  welcome: ['Elija su contraseña', 'Choose your password'],
  accept: ['Guardar y entrar', 'Save and sign in'],
  spent: [
    'Esta invitación ya se usó o venció. Pida otra a su administrador.',
    'This invitation has been used or has expired. Ask your administrator for another.',
  ],
  havePassword: ['Ya tengo contraseña', 'I already have a password'],
  change: ['Cambiar contraseña', 'Change password'],
  changed: ['Su contraseña cambió.', 'Your password has been changed.'],
  current: ['Contraseña actual', 'Current password'],
  fresh: ['Contraseña nueva', 'New password'],
  freshHint: ['Al menos 12 caracteres.', 'At least 12 characters.'],
  repeat: ['Repita la contraseña', 'Repeat the password'],
  differs: ['Las contraseñas no coinciden.', 'The passwords differ.'],
});
