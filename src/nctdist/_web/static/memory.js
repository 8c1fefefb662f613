// What this tab remembers until it is closed: the person's files, and the last address of each form.
// Small files outlast a reload, in the tab's session storage. Nothing is lost but that if the storage is refused.

const LARGEST_STORED = 2 ** 20; // bytes
const files = new Map();

function stored(key) {
  try {
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

function store(key, text) {
  try {
    sessionStorage.removeItem(key); // so that an older file of this name never stands in for one that does not fit
    if (text !== null) sessionStorage.setItem(key, text);
  } catch {}
}

export function hold(name, bytes) {
  files.set(name, new File([bytes], name));
  const small = bytes.length <= LARGEST_STORED;
  store(`file ${name}`, small ? Array.from(bytes, (byte) => String.fromCharCode(byte)).join("") : null);
}

/** The file of this name, or null. */
export function held(name) {
  const text = name && !files.has(name) ? stored(`file ${name}`) : null;
  if (text !== null) files.set(name, new File([Uint8Array.from(text, (letter) => letter.charCodeAt(0))], name));
  return files.get(name) ?? null;
}

/** A name for newly pasted cells. Each paste is a file of its own, and so has its own settings. */
export function nameForPaste() {
  for (let count = 1; ; count++) {
    const name = count > 1 ? `pasted-${count}.txt` : "pasted.txt";
    if (!held(name)) return name;
  }
}

export const isPasted = (name) => /^pasted(-\d+)?\.txt$/.test(name);

export const remember = (slug, address) => store(`form ${slug}`, address);
export const lastAddress = (slug) => stored(`form ${slug}`) ?? `/${slug}`;
