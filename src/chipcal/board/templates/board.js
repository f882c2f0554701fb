const all = (selector) => [...document.querySelectorAll(selector)];
const show = (element, shown) => element.setAttribute("display", shown ? "inline" : "none");

document.getElementById("case")?.addEventListener("change", ({ target }) => {
  for (const view of all(".view")) show(view, view.dataset.cases.split(" ").includes(target.value));
});

// Mark a part in the table and on its map, and bring into view whichever was not clicked.
function choose({ target }) {
  const rank = target.closest("[data-rank]")?.dataset.rank;
  if (!rank) return;
  const [chip, row] = all(`[data-rank="${rank}"]`);
  for (const each of all("tr.chosen")) each.classList.remove("chosen");
  for (const each of all(".marker")) show(each, false);
  row.classList.add("chosen");
  const marker = chip.ownerSVGElement.querySelector(".marker");
  marker.setAttribute("transform", `${chip.parentNode.getAttribute("transform")} ${chip.getAttribute("transform")}`);
  show(marker, true);
  (target === chip ? row : marker).scrollIntoView({ block: "nearest" });
}
document.addEventListener("click", choose);
document.addEventListener("keydown", (event) => event.key === "Enter" && choose(event));
