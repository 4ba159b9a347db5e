import { post } from './frameworks';

export const MULTIPART = 'multipart/form-data; boundary=b';
export const text = (name, value) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
export const file = (name, filename, content, type = 'image/png') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"; filename="${filename}"\r\nContent-Type: ${type}\r\n\r\n${content}\r\n`;
export const emptyInput = (name) => file(name, '', '', 'application/octet-stream');
export const upload = (app, ...parts) => post(app, MULTIPART, `${parts.join('')}--b--\r\n`);
