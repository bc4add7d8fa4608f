// One request makes the report. The CSV files are taken from it, so nothing is computed twice.
// Whatever the service answers is set as text: it may quote a user's files.

const byId = (id) => document.getElementById(id);
const form = byId("form");
const fileInputs = [...form.querySelectorAll("input[type=file]")];
const FAULT_COLUMNS = { table: "Table", row: "Row", column: "Column", value: "Value", message: "" };
const DEMOS = ["demo", "demo-shifts"];

// A dataset does not change while the service runs, so its reports are kept for this visit.
const keptReports = new Map();
let isBusy = false;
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
    response = await fetch(path, { ...init, headers });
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
  datasets.splice(1, 0, { name: DEMOS[1], simulated: true }); // which is served, but not listed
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

async function addFiles(body) {
  const chosen = fileInputs.filter((input) => input.files.length);
  if (!chosen.length) {
    throw new Problem("Choose your files", "The effort and sightings tables are needed.");
  }
  for (const { name, files: [file] } of chosen) {
    // A browser will not send a file that was edited after it was chosen, as a mended one is.
    const bytes = await file.arrayBuffer().catch(() => {
      const detail = `${file.name} has changed or moved since it was chosen.`;
      throw new Problem("Choose the file again", detail);
    });
    body.append(name, new Blob([bytes]), file.name);
  }
}

async function fetchReport() {
  const method = form.elements.method.value;
  const body = new FormData();
  if (method === "n-mixture") body.append("estimator", method);
  else body.append("options", JSON.stringify({ method }));
  if (form.elements.source.value === "upload") {
    await addFiles(body);
    return call("v1/report", { method: "POST", body });
  }
  body.append("dataset", byId("dataset").value);
  const key = `${method} ${body.get("dataset")}`;
  if (!keptReports.has(key)) keptReports.set(key, await call("v1/report", { method: "POST", body }));
  return keptReports.get(key);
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
  goTo("result-title");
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
  byId("result").hidden = byId("problem").hidden = true;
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

function showSource() {
  const isUpload = form.elements.source.value === "upload";
  byId("from-upload").hidden = !isUpload;
  byId("from-dataset").hidden = isUpload;
}

// Each estimator has a demo of its own protocol, and cannot use the other's.
function matchDemo({ target }) {
  const { method } = form.elements;
  const dataset = byId("dataset");
  if (!DEMOS.includes(dataset.value)) return;
  const isMixture = method.value === "n-mixture";
  if (target !== dataset) dataset.value = DEMOS[Number(isMixture)];
  else if (dataset.value === DEMOS[1]) method.value = "n-mixture";
  else if (isMixture) method.value = "published";
}

form.addEventListener("submit", run);
form.addEventListener("change", matchDemo);
form.addEventListener("change", showSource);
window.addEventListener("pageshow", showSource); // a browser may restore the form's last state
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
