// The page's one way to Python. `api.respond` describes a request and the parts of its reply.

export async function* call(request, file, signal) {
  const body = file ? new Blob([JSON.stringify(request), "\n", file]) : JSON.stringify(request);
  const response = await fetch("/api", {
    method: "POST",
    headers: { "Content-Type": "application/x-nctdist" },
    body,
    signal,
  });
  if (!response.ok) return yield { failure: await response.text() };
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", read; !(read = await reader.read()).done;) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop();
    for (const line of lines) {
      signal?.throwIfAborted(); // a part that has come late is never shown
      yield JSON.parse(line);
    }
  }
}
