// Requests to the server. A failure is thrown as a Refusal whose message can be shown as it is.

const TIMEOUT_S = 15;

export class Refusal extends Error {
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

async function request(path, init, timeoutS = TIMEOUT_S) {
  let response;
  try {
    response = await fetch(path, { ...init, signal: AbortSignal.timeout(timeoutS * 1000) });
  } catch {
    throw new Refusal(0, "keelwatch did not answer.");
  }
  const answer = await response.json().catch(() => null);
  if (response.ok && answer !== null) return answer;
  throw new Refusal(response.status, answer?.reason ?? `keelwatch answered with error ${response.status}.`);
}

// Parameters that are empty are left out.
export function get(path, parameters = {}, timeoutS) {
  const query = String(new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)));
  return request(query ? `${path}?${query}` : path, {}, timeoutS);
}

export const post = (path, body = {}) =>
  request(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });

export const remove = (path) => request(path, { method: "DELETE" });
