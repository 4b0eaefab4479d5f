// The part of web-push that we use. The package has no types of its own.
declare module 'web-push' {
  export function encrypt(
    userPublicKey: string,
    userAuth: string,
    payload: string,
    contentEncoding: 'aes128gcm',
  ): { cipherText: Uint8Array<ArrayBuffer> };

  export function getVapidHeaders(
    audience: string,
    subject: string,
    publicKey: string,
    privateKey: string,
    contentEncoding: 'aes128gcm',
  ): { Authorization: string };
}
