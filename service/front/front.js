// One request makes the report, after one that imports any field logs.
// The CSV files are taken from it, so nothing is computed twice.
// Whatever the service answers is set as text: it may quote a user's files.

const byId = (id) => document.getElementById(id);
const form = byId("form");
const fileInputs = [...form.querySelectorAll("input[type=file]")];
const FAULT_COLUMNS = { table: "Table", row: "Row", column: "Column", value: "Value", message: "" };
const entries = [...form.querySelectorAll("[name=method]")];

// A dataset does not change while the service runs, so its reports are kept for this visit.
const keptReports = new Map();
let isBusy = false;
let isEstimatorChosen = false;
let reportAddress = null;

/** What went wrong, in the form of the service's problem+json. */
class Problem extends Error {
  constructor(title, detail, more = {}) {
    super(detail);
    Object.assign(this, { errors: [] }, more, { title, detail });
  }
}

async function call(path, init = {}) {
  const token = byId("token").value.trim();
  if (!/^[!-~]*$/.test(token)) {
    throw new Problem("That is not the token", "A token has no spaces or accents.", { status: 401 });
  }
  let response;
  try {
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    response = await fetch(path, { ...init, headers: { ...init.headers, ...headers } });
    if (response.ok) return await response.blob();
  } catch {
    throw new Problem(
      "The service did not answer",
      "Check that it is running, and that the files are within its limit on size. Then try again.",
    );
  }
  // A proxy's error may be no JSON at all.
  const body = await response.json().catch(() => null);
  const { status } = response;
  if (status === 401) {
    byId("access").hidden = false;
    const detail = token ? "The service refused that one." : "This service needs one.";
    throw new Problem("Enter the access token", detail, { status });
  }
  const title = status === 503 ? "The service could not finish" : "No report could be made";
  throw new Problem(title, body?.detail ?? `The service answered with status ${status}.`, {
    status,
    errors: body?.errors ?? [],
    count: body?.error_count,
  });
}

async function listDatasets() {
  const { datasets } = JSON.parse(await (await call("v1/datasets")).text());
  const select = byId("dataset");
  const chosen = select.value;
  const option = ({ name, simulated }) =>
    new Option(simulated ? `${name} (simulated)` : name, name, false, name === chosen);
  select.replaceChildren(...datasets.map(option));
}

async function useToken() {
  const status = byId("token-status");
  status.textContent = "Checking…";
  try {
    await listDatasets();
    status.textContent = "Accepted.";
  } catch (problem) {
    status.textContent = problem.status === 401 ? "Refused. Check the token." : problem.message;
  }
}

/** The files that are chosen in a part of the form. */
async function filesIn(id) {
  const body = new FormData();
  for (const { name, files } of byId(id).querySelectorAll("input[type=file]")) {
    for (const file of files) {
      // A browser will not send a file that was edited after it was chosen, as a mended one is.
      const bytes = await file.arrayBuffer().catch(() => {
        const detail = `${file.name} has changed or moved since it was chosen.`;
        throw new Problem("Choose the file again", detail);
      });
      body.append(name, new Blob([bytes]), file.name);
    }
  }
  return body;
}

const post = (path, body) => call(path, { method: "POST", body });
const postJson = (path, value) =>
  call(path, {
    method: "POST",
    body: JSON.stringify(value),
    headers: { "Content-Type": "application/json" },
  });

async function reportOfTables({ estimator, options }) {
  const body = await filesIn("from-upload");
  if (![...body].length) {
    throw new Problem("Choose your files", "The effort and sightings tables are needed.");
  }
  body.append("estimator", estimator);
  body.append("options", JSON.stringify(options));
  return post("v1/report", body);
}

async function reportOfLogs(choices) {
  const body = await filesIn("from-logs");
  if (!body.has("logs")) throw new Problem("Choose your files", "The field logs are needed.");
  body.append("station", byId("station").value);
  const imported = JSON.parse(await (await post("v1/import/granite-canyon", body)).text());
  showImport(imported);
  return postJson("v1/report", { ...choices, tables: imported.tables });
}

async function reportOfDataset(choices) {
  const request = { ...choices, dataset: byId("dataset").value };
  const key = JSON.stringify(request);
  if (!keptReports.has(key)) keptReports.set(key, await postJson("v1/report", request));
  return keptReports.get(key);
}

function fetchReport() {
  const [estimator, method] = form.elements.method.value.split("/");
  const from = { dataset: reportOfDataset, upload: reportOfTables, logs: reportOfLogs };
  const options = method ? { method } : {};
  for (const { name, value } of form.querySelectorAll(".asked:not([hidden]) input")) {
    // What is no number is sent as it was typed, for the service to refuse by name.
    if (value.trim()) options[name] = Number.isFinite(Number(value)) ? Number(value) : value;
  }
  return from[form.elements.source.value]({ estimator, options });
}

/** The report is made from the tables alone, so what the import did to the logs is told here. */
function showImport({ warnings, notes }) {
  const item = ({ message }) => Object.assign(document.createElement("li"), { textContent: message });
  const serious = warnings.filter(({ severity }) => severity === "serious");
  const lesser = warnings.filter(({ severity }) => severity !== "serious");
  byId("imported-summary").textContent = serious.length
    ? "These are serious. Read them before you use the report, which does not repeat them."
    : "Nothing serious.";
  byId("imported-serious").replaceChildren(...serious.map(item));
  const more = byId("imported-more");
  more.hidden = !lesser.length;
  more.firstChild.textContent = `${lesser.length} lesser warning${lesser.length > 1 ? "s" : ""}`;
  more.lastChild.replaceChildren(...lesser.map(item));
  const link = byId("imported-notes");
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([csvText(notes)], { type: "text/csv" }));
  link.hidden = !notes.length;
  byId("imported").hidden = false;
}

function csvText(rows) {
  // A spreadsheet would run a file's name that starts like a formula.
  const plain = (value) => String(value ?? "").replace(/^[=+\-@]/, "'$&");
  const cell = (value) => `"${plain(value).replaceAll('"', '""')}"`;
  const lines = [Object.keys(rows[0] ?? {}), ...rows.map(Object.values)];
  return lines.map((line) => `${line.map(cell).join(",")}\n`).join("");
}

async function showReport(page) {
  if (reportAddress) URL.revokeObjectURL(reportAddress);
  reportAddress = URL.createObjectURL(page);
  const frame = document.createElement("iframe");
  frame.title = "The report";
  frame.sandbox = "allow-same-origin allow-downloads"; // and no scripts
  frame.src = reportAddress;
  await new Promise((loaded) => {
    frame.addEventListener("load", loaded, { once: true });
    byId("frame-holder").replaceChildren(frame);
  });

  const report = frame.contentDocument;
  for (const id of ["series-csv", "covariance-csv"]) {
    const link = report.getElementById(id);
    byId(id).hidden = !link;
    if (link) Object.assign(byId(id), { href: link.href, download: link.download });
  }
  const download = byId("series-csv").download.replace("series.csv", "report.html");
  Object.assign(byId("report-html"), { href: reportAddress, download });
  byId("report-tab").href = reportAddress;
  byId("result").hidden = false;

  // The frame is as tall as the report, so that the page has one scroll bar.
  const fit = () => (frame.style.height = `${report.documentElement.offsetHeight + 2}px`);
  fit();
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(report.body);
  goTo(byId("imported").hidden ? "result-title" : "imported-title");
}

function showProblem({ title = "Something went wrong", message, errors = [], count, status }) {
  // A fault that names no place, such as a season too thin to fit, reads better as a sentence.
  const isListed = errors.length > 1 || errors.some((fault) => fault.table);
  byId("problem-title").textContent = title;
  byId("problem-detail").textContent = isListed ? summary(errors, count) : message;
  byId("faults").hidden = !isListed;
  byId("faults").tBodies[0].replaceChildren(...errors.map(faultRow));
  byId("problem").hidden = false;
  if (status === 401) byId("token").focus();
  else goTo("problem-title");
}

function summary(errors, count = errors.length) {
  return [
    count === 1 ? "There is 1 fault." : `There are ${count.toLocaleString("en")} faults.`,
    count > errors.length ? `${errors.length} of them are listed.` : "",
    errors.some((fault) => fault.row) ? "Row 1 is the first below the header." : "",
  ].join(" ");
}

function faultRow(fault) {
  const row = document.createElement("tr");
  for (const [key, label] of Object.entries(FAULT_COLUMNS)) {
    const cell = row.insertCell();
    cell.textContent = fault[key] ?? "";
    if (label) cell.dataset.label = label;
  }
  return row;
}

function goTo(id) {
  byId(id).focus({ preventScroll: true });
  byId(id).scrollIntoView();
}

function setBusy(busy, words) {
  isBusy = busy;
  // A disabled button would drop the keyboard's focus.
  byId("run").setAttribute("aria-disabled", busy);
  byId("progress").hidden = !busy;
  byId("status").textContent = words;
  byId("elapsed").textContent = "";
}

async function run(event) {
  event.preventDefault();
  if (isBusy) return;
  // An old report must not be taken for the answer to this request.
  byId("result").hidden = byId("problem").hidden = byId("imported").hidden = true;
  setBusy(true, "Estimating and drawing…");
  const started = Date.now();
  const tick = () => (byId("elapsed").textContent = `${Math.round((Date.now() - started) / 1e3)} s`);
  const clock = setInterval(tick, 1000);
  try {
    await showReport(await fetchReport());
    setBusy(false, "The report is below.");
  } catch (problem) {
    showProblem(problem);
    setBusy(false, `${byId("problem-title").textContent}.`);
  } finally {
    clearInterval(clock);
  }
}

function showChosenParts() {
  const source = form.elements.source.value;
  for (const part of form.querySelectorAll(".source")) part.hidden = part.id !== `from-${source}`;
  byId("clear").hidden = source === "dataset";
  for (const box of form.querySelectorAll(".asked")) {
    box.hidden = box.dataset.of !== form.elements.method.value;
  }
}

/** Each estimator has a demo of its own protocol, and logs suggest the one that suits them. */
function matchChoices({ target }) {
  const dataset = byId("dataset");
  const chosen = entries.find((entry) => entry.checked);
  const ofDemo = entries.filter((entry) => entry.dataset.demo === dataset.value);
  const source = form.elements.source.value;
  if (entries.includes(target)) {
    isEstimatorChosen = true;
    if (ofDemo.length) dataset.value = chosen.dataset.demo;
  } else if (source === "dataset" && ofDemo.length) {
    if (!ofDemo.includes(chosen)) ofDemo[0].checked = true;
  } else if (!isEstimatorChosen) {
    const { estimator } = byId(`from-${source}`).dataset;
    const suited = entries.find((entry) => entry.value.split("/")[0] === estimator);
    (suited ?? entries[0]).checked = true;
  }
}

form.addEventListener("submit", run);
form.addEventListener("change", matchChoices);
form.addEventListener("change", showChosenParts);
window.addEventListener("pageshow", showChosenParts); // a browser may restore the form's last state
byId("clear").addEventListener("click", () => fileInputs.forEach((input) => (input.value = "")));
byId("use-token").addEventListener("click", useToken);
byId("token").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  useToken();
});
listDatasets().catch((problem) => {
  if (problem.status === 401 || isBusy) return;
  byId("status").textContent = `Only the demos could be listed. ${problem.message}`;
});
