// Requests to the local server. This script's own address holds the token, and so do these.

const API = new URL("../api/", import.meta.url);
const GONE = "The editor's server has stopped. Run 'lpslab edit' again, and open its address.";

/** What the library refused, or why the server could not be reached. */
export class Refusal extends Error {
  /** @param {Fault} fault */
  constructor(fault) {
    super(fault.message);
    this.fault = fault;
  }
}

/** @param {unknown} error @returns {Fault} */
export function faultOf(error) {
  if (error instanceof Refusal) return error.fault;
  throw error;
}

/** @param {string} address @param {BodyInit} body @param {AbortSignal} [signal] */
async function request(address, body, signal) {
  const options = { method: "POST", body, signal };
  const response = await fetch(new URL(address, API), options).catch(() => null);
  if (response?.ok) return response;
  throw new Refusal({ message: response?.status === 413 ? await response.text() : GONE });
}

/** @param {Response} response */
async function replyIn(response) {
  const reply = await response.json().catch(() => ({ fault: { message: GONE } }));
  if (reply.fault) throw new Refusal(reply.fault);
  return reply;
}

/**
 * @template {keyof Replies} K
 * @param {K} name
 * @param {object} body
 * @returns {Promise<Replies[K]>}
 */
export async function ask(name, body = {}) {
  return replyIn(await request(name, JSON.stringify(body)));
}

/** @param {File} file @param {Record<string, string>} options @returns {Promise<Replies["import"]>} */
export async function upload(file, options) {
  const query = new URLSearchParams({ ...options, name: file.name });
  return replyIn(await request(`import?${query}`, file));
}

/**
 * Start some work, and hear of it as it goes. Aborting stops it on the server too.
 * @param {"analyse" | "design"} name
 * @param {object} body
 * @param {AbortSignal} signal
 * @param {(event: ServerEvent) => void} hear
 */
export async function follow(name, body, signal, hear) {
  let last = "";
  try {
    for await (const line of linesOf(await request(name, JSON.stringify(body), signal))) {
      if (signal.aborted) return;
      const event = JSON.parse(line);
      last = event.event;
      hear(event);
    }
    if (last === "done") return;
    const message = "The analysis was stopped, by another window or with the server.";
    if (last !== "fault" && !signal.aborted) hear({ event: "fault", message });
  } catch (error) {
    if (!signal.aborted) hear({ event: "fault", ...faultOf(error) });
  }
}

/** @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  while (reader) {
    const piece = await reader.read().catch(() => null);
    if (!piece || piece.done) return;
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
}
