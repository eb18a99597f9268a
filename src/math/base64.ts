/** `fromCharCode` takes only so many arguments. */
const RUN = 8192;

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += RUN)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + RUN) as unknown as number[]);
  return btoa(text);
}

/** It throws if the text is no base64. */
export function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
