// Fetches and parses the parts of a page that the server renders for live updates.
const TIMEOUT_MS = 10000;

/** Returns the HTML at `url`, or undefined if the request fails or times out. */
export async function fetchHtml(url) {
  // Older Safari has no `AbortSignal.timeout`.
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(url, { signal: controller.signal });
    return response.ok ? await response.text() : undefined;
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

/** Returns `html` as a document, or undefined if there is no HTML. */
export function parseHtml(html) {
  return html ? new DOMParser().parseFromString(html, "text/html") : undefined;
}
