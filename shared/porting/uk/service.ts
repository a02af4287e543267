export const UK = 'uk';

export const UK_ZONE = 'Europe/London';
