export const csrfToken = () => /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1] ?? "";

/** `fetch` with a deadline, which covers the body too. Gives `{ response, text, json }`, or {} if no reply came. */
export async function request(address, options = {}, patience = 15000) {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), patience);
  const reply = {};
  try {
    const response = await fetch(address, { ...options, signal: controller.signal });
    Object.assign(reply, { response, text: await response.text() });
    reply.json = JSON.parse(reply.text);
  } catch {
    // No reply, or one that is no JSON.
  } finally {
    clearTimeout(timer);
  }
  return reply;
}

/** Wait for a promise, but no longer than so many milliseconds. */
export const atMost = (patience, promise) =>
  Promise.race([promise, new Promise((end) => setTimeout(end, patience))]);
