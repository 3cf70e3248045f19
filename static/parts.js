const TIMEOUT_MS = 10000;

/** The server's markup, or nothing if it cannot be had. Older Safari has no `AbortSignal.timeout`. */
export async function fetchParts(url) {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), TIMEOUT_MS);
  try {
    const reply = await fetch(url, { signal: patience.signal });
    return reply.ok ? await reply.text() : undefined;
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

export const parse = (text) => text && new DOMParser().parseFromString(text, "text/html");
