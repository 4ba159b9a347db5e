import type { Stop } from './tour';

export const registrations: Stop[] = [
  {
    title: 'a good registration',
    method: 'POST',
    path: '/register',
    body: { email: ' Ada@Example.com', password: 'long enough', full_name: 'Ada' },
    status: 201,
  },
  {
    title: 'a bad registration',
    method: 'POST',
    path: '/register',
    body: { email: 'ada@example.com', password: 'short', ful_name: 'Ada' },
    status: 422,
  },
];
