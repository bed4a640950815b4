// Keeps the stream of statuses coming. The plan is fetched at each connection, as a restart may bring another.

import { get } from "/common/api.js";

export const SILENCE_S = 3;
const RETRY_MS = 1000;

export async function follow(takePlan, takeStatus) {
  for (;;) {
    try {
      await takePlan(await get("/api/ship", {}, SILENCE_S));
      await listen(takeStatus);
    } catch (error) {
      if (error.status === undefined) reportError(error);
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

// Ends when the stream fails or falls silent: after a pulled cable, the browser would wait for minutes.
function listen(takeStatus) {
  return new Promise((resolve) => {
    const source = new EventSource("/api/events");
    let timer;

    function end() {
      clearTimeout(timer);
      source.close();
      resolve();
    }

    function waitAnew() {
      clearTimeout(timer);
      timer = setTimeout(end, SILENCE_S * 1000);
    }

    source.onerror = end;
    source.onmessage = (event) => {
      takeStatus(JSON.parse(event.data));
      waitAnew();
    };
    waitAnew();
  });
}
