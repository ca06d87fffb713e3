// Requests to the review's server. Addresses are relative, so they carry the token of the page's own.
async function send(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error("The review is no longer running, so nothing more is saved. Start it again to go on.");
  });
  if (response.status === 403) throw new Error(await response.text());
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

export const get = (name, query = {}) => send(`${name}?${new URLSearchParams(query)}`);

export const post = (name, body = {}) => send(name, { method: "POST", body: JSON.stringify(body) });
