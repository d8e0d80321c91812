// Reads server-sent events. `EventSource` shows no headers, and no comments that keep a stream alive.

/**
 * Each event's name and data. A comment gives an event with no data.
 * @param {Response} response
 * @returns {AsyncGenerator<[string, string | undefined]>}
 */
export async function* eventsOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let [unfinished, name] = ["", ""];
  /** @type {string[]} */
  let data = [];
  for (let chunk; (chunk = (await reader?.read())?.value) !== undefined; ) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      const [whole, field, value] = /^([^:\r]*):? ?([^\r]*)/.exec(line) ?? [];
      if (field === "event") name = value;
      if (field === "data") data.push(value);
      if (whole) continue;
      yield [name, data.length ? data.join("\n") : undefined];
      [name, data] = ["", []];
    }
    // A large patch on a slow network is a sign of life too.
    if (unfinished) yield ["", undefined];
  }
}
