// Fills the page from its data, and ties the list of findings to the sheet.
const data = JSON.parse(byId("data").textContent);
const short = (value) => value.toLocaleString("en", { maximumFractionDigits: 3 });
const sheet = data.picture && new SheetView(byId("sheet"), byId("legend"), data.picture);
const solid = data.solutions.length || data.partial ? new SolidView(byId("solid"), byId("poses")) : null;
let current = 0;

// The findings of one drafting mistake are one entry, with all their marks.
function byMistake(findings) {
  const groups = new Map();
  findings.forEach((finding, i) => {
    const key = finding.mistake ?? -i - 1;
    groups.set(key, [...(groups.get(key) ?? []), finding]);
  });
  return [...groups.values()];
}

function listFindings(findings) {
  const groups = byMistake(findings);
  const heading = groups.length ? `${groups.length} finding${groups.length > 1 ? "s" : ""}` : "No findings";
  byId("findings-heading").textContent = heading;
  byId("findings").replaceChildren();
  sheet?.clearMarks();
  groups.forEach((group, i) => {
    const [finding] = group;
    const { severity, code, kind, view, handles, place } = finding;
    const details = [`${severity} ${code}`, view && `${view} view`, handles.length && `entity ${handles.slice(0, 6).join(" ")}`];
    details.push(group.length > 1 && `${group.length} lines in all`);
    const button = html("button", { class: `${severity} ${kind}` },
      html("span", { class: "number" }, String(i + 1)),
      html("span", {}, finding.message, html("small", {}, details.filter(Boolean).join(" · "))));
    const marks = group.filter((member) => member.place).map((member) => sheet.mark(member, i + 1));
    const choose = () => {
      for (const chosen of document.querySelectorAll(".chosen")) chosen.classList.remove("chosen");
      for (const chosen of [button, ...marks]) chosen.classList.add("chosen");
      button.scrollIntoView({ block: "nearest" });
    };
    button.onclick = () => {
      choose();
      if (place) sheet.goTo(place.bounds);
    };
    for (const mark of marks) mark.onclick = choose;
    byId("findings").append(html("li", {}, button));
  });
}

function listFacts(facts) {
  byId("facts").replaceChildren(...facts.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
}

const measured = ({ size, volume, faces }) => `${size.map(short).join(" × ")} mm, ${short(volume)} mm³, ${faces} faces`;

function showSolution(position) {
  current = (position + data.solutions.length) % data.solutions.length;
  const { measures, mesh, findings } = data.solutions[current];
  const { rank, projection } = measures;
  byId("alternatives").hidden = data.solutions.length < 2;
  byId("rank").textContent = `Solution ${rank} of ${data.count_is_complete ? "" : "at least "}${data.solution_count}`;
  byId("command").textContent = `${data.command} --pick ${rank}`;
  listFacts([
    ["Solid", measured(measures)],
    ["Projection", `${projection} angle`],
    ...data.facts,
  ]);
  listFindings(findings);
  solid.show(mesh);
}

document.title = `${data.title}: ${data.status}`;
byId("title").textContent = data.title;
byId("message").textContent = data.message;
Object.assign(byId("status"), { textContent: data.status, className: data.status });
if (sheet) {
  byId("fit").onclick = () => sheet.show(data.picture.whole);
} else {
  for (const id of ["sheet", "fit", "legend", "no-sheet"]) byId(id).toggleAttribute("hidden");
}
if (data.solutions.length) {
  byId("previous").onclick = () => showSolution(current - 1);
  byId("next").onclick = () => showSolution(current + 1);
  onkeydown = ({ key }) => byId({ ArrowLeft: "previous", ArrowRight: "next" }[key])?.click();
  showSolution(0);
} else if (data.partial) {
  const { measures, mesh } = data.partial;
  byId("partial").textContent = `Partial solid: not the part. It gives ${Math.floor(100 * measures.explained)} % of the lines.`;
  byId("partial").hidden = false;
  listFacts([["Partial solid", measured(measures)], ...data.facts]);
  listFindings(data.findings);
  solid.show(mesh);
} else {
  for (const id of ["solid", "stages"]) byId(id).toggleAttribute("hidden");
  byId("stages").append(...data.stages.map(([text, passed]) => html("li", { class: passed ? "" : "stopped" }, text)));
  listFacts(data.facts);
  listFindings(data.findings);
}
