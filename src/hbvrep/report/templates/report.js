// Two conveniences for browsers that lack them. Everything works without this file.
"use strict";

// A link unfolds what holds its target.
function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let outer = target; outer; outer = outer.parentElement) if (outer.matches("details")) outer.open = true;
  target?.scrollIntoView();
}
reveal();
addEventListener("hashchange", reveal);

// Paper shows what is folded.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded) details.open = false;
});
