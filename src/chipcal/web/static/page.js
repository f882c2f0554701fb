// Sends the form to the server and shows what comes back. No model lives here.
"use strict";

const byId = (id) => document.getElementById(id);
const form = byId("case");
const fields = [...form.querySelectorAll("[name]")];
const query = () => new URLSearchParams(new FormData(form)).toString();
let latest = 0;
let timer;
let checked = null;
let sameBend = {};

async function ask(address, options) {
  try {
    return await (await fetch(address, options)).json();
  } catch {
    return { error: "The calculator does not answer. Is chipcal serve still running?" };
  }
}

async function update() {
  const turn = ++latest;
  const asked = query();
  byId("load-unit").textContent = `(${byId("load.kind").selectedOptions[0].dataset.unit})`;
  byId("link").href = `?${asked}`;
  byId("download").href = `case.toml?${asked}`;
  history.replaceState(null, "", `?${asked}`);
  markOldCheck();
  const answer = await ask(`risk?${asked}`);
  // A slow answer must not overwrite a newer one.
  if (turn === latest) show(answer);
}

function show(answer) {
  const failed = Boolean(answer.error);
  sameBend = answer.same_bend ?? {};
  for (const field of fields) {
    const wrong = failed && answer.field === field.name;
    const notes = wrong ? [answer.error.replace(/^\S+: /, "")] : answer.warnings?.[field.name];
    byId(`${field.name}-note`).textContent = (notes ?? []).join(" ");
    field.setAttribute("aria-invalid", wrong);
    if (answer.defaults?.[field.name] && !field.value) field.placeholder = answer.defaults[field.name];
  }
  byId("brief").classList.toggle("error", failed);
  byId("results").classList.toggle("stale", failed);
  byId("download").hidden = failed;
  if (failed) {
    byId("brief").textContent = answer.error;
  } else {
    byId("brief").innerHTML = answer.brief;
    byId("results").innerHTML = answer.html;
  }
}

// The strength, the model and the target do not enter the FE model.
function solvedFields() {
  const kept = fields.filter((field) => !["strength", "model", "target"].includes(field.name));
  return Object.fromEntries(kept.map((field) => [field.name, field.value]));
}

function markOldCheck() {
  if (checked === null) return;
  const old = checked !== JSON.stringify(solvedFields());
  byId("check-result").classList.toggle("stale", old);
  byId("check-status").textContent = old ? "The case has changed since this check." : "";
}

async function check() {
  const solved = solvedFields();
  const started = Date.now();
  checked = null;
  byId("check").disabled = true;
  byId("check-result").replaceChildren();
  let answer = await ask("checks", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ ...solved, dim: byId("dim").value }),
  });
  const id = answer.id;
  while (!answer.error && answer.state !== "done") {
    byId("check-status").textContent = `Solving, ${Math.round((Date.now() - started) / 1000)} s`;
    await new Promise((resume) => setTimeout(resume, 500));
    answer = await ask(`checks/${id}`);
  }
  byId("check").disabled = false;
  byId("check-status").textContent = answer.error ?? "";
  if (answer.error) return;
  byId("check-result").innerHTML = answer.html;
  checked = JSON.stringify(solved);
  markOldCheck();
}

for (const type of ["input", "change"]) {
  form.addEventListener(type, ({ target }) => {
    // An amount that was just typed is meant for the new kind; an older one is converted.
    if (target.name === "load" && type === "input") sameBend = {};
    if (target.name === "load.kind") byId("load").value = sameBend[target.value] ?? byId("load").value;
    clearTimeout(timer);
    timer = setTimeout(update, 120);
  });
}
form.addEventListener("submit", (event) => event.preventDefault());
byId("check").addEventListener("click", check);
update();
