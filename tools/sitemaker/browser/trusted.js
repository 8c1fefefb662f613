// The page's policy lets no plain text become a script's address. This is the one exception, for the two workers.

const policy = globalThis.trustedTypes?.createPolicy("workers", { createScriptURL: (url) => url });

export const scriptAt = (url) => policy?.createScriptURL(url.href) ?? url.href;
