
// Requests to the server, and the line that tells when one fails.

const BUSY_TRIES = 3;

const chosenPair = () => byId("pair").selectedOptions[0].dataset;
const fieldsFor = (pair) => ({ source: pair.source, target: pair.target });
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

let failedRoute = null;

function showProblem(text, route = null) {
  failedRoute = route;
  byId("problem-text").textContent = text;
  byId("problem").hidden = !text;
}

// Gives null when it fails. Addresses are relative, so the page also works below a proxy's path.
async function ask(route, fields) {
  const body = JSON.stringify({ ...fields, api_key: byId("key")?.value });
  try {
    for (let tries = 1; ; tries++) {
      const response = await fetch(route, { method: "POST", headers: { "Content-Type": "application/json" }, body });
      if (response.status === 429 && tries < BUSY_TRIES) {
        await pause(1000);
        continue;
      }
      const answer = await response.json();
      if (!response.ok) showProblem(`${answer.error}.`, route);
      else if (route === failedRoute) showProblem("");
      return response.ok ? answer : null;
    }
  } catch {
    showProblem("The server does not answer.", route);
    return null;
  }
}

// Runs one at a time. Calls that come meanwhile make it run once more, so typing queues nothing up.
function oneAtATime(work) {
  let running = null;
  let isOutdated = false;
  async function run() {
    try {
      while (isOutdated) {
        isOutdated = false;
        await work();
      }
    } finally {
      running = null;
    }
  }
  return () => {
    isOutdated = true;
    return (running ??= run());
  };
}
