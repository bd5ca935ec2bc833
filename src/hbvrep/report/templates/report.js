// The filter of claims, and two conveniences. Everything can be read without this file.
"use strict";

const filter = document.getElementById("filter");
const claims = [...document.querySelectorAll(".claim")];

function show(verdict) {
  for (const claim of claims) claim.hidden = verdict !== "" && claim.dataset.verdict !== verdict;
  for (const button of filter.querySelectorAll("button")) {
    button.setAttribute("aria-pressed", button.value === verdict);
  }
  const shown = claims.filter((claim) => !claim.hidden).length;
  filter.querySelector("[role=status]").textContent = verdict && `Showing ${shown} of ${claims.length}`;
}

// A link to a claim or a model unfolds it, even if the filter had hidden it.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target?.matches(".claim, details")) return;
  if (target.hidden) show("");
  (target.querySelector(".evidence") ?? target).open = true;
  target.scrollIntoView();
}

if (filter) {
  filter.hidden = false;
  document.getElementById("tally").classList.add("print-only");
  for (const button of filter.querySelectorAll("button")) button.onclick = () => show(button.value);
}
reveal(location.hash);
addEventListener("hashchange", () => reveal(location.hash));
// Following a link to the present address fires no hashchange.
addEventListener("click", (event) => {
  if (event.target.closest("a")?.href === location.href) reveal(location.hash);
});

// For browsers in which the style sheet cannot unfold <details> on paper.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded) details.open = false;
});
