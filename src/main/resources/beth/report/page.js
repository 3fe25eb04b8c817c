"use strict";
// The address chooses the card, by CSS. This script adds the filters and the buttons.
const rows = [...document.querySelectorAll("#tasks tr")];
const search = document.getElementById("search");
const verdicts = [...document.querySelectorAll("#verdicts button")];
const shown = document.getElementById("shown");
const total = shown.textContent;
let verdict = "";

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  let count = 0;
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    row.hidden = !(row.dataset.verdict.startsWith(verdict) && words.every(w => text.includes(w)));
    count += row.hidden ? 0 : 1;
  }
  shown.textContent = count === rows.length ? total : `${count} of ${total}`;
}

function choose() {
  const chosen = rows.find(row => row.querySelector("a").hash === location.hash) ?? rows[0];
  for (const row of rows) {
    row.classList.toggle("chosen", row === chosen);
  }
  // On a phone the list stands above the card, and must not pull the page back up.
  if (innerWidth > 800) {
    chosen?.scrollIntoView({block: "nearest"});
  }
}

// Where the clipboard is refused, the text is left selected.
async function copy(button) {
  const listing = button.nextElementSibling;
  try {
    await navigator.clipboard.writeText(listing.textContent);
    button.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(listing);
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
  setTimeout(() => button.textContent = "Copy", 1500);
}

search.addEventListener("input", filter);
addEventListener("hashchange", choose);
addEventListener("click", ({target}) => {
  const button = target.closest("button");
  if (verdicts.includes(button)) {
    verdict = button.value;
    verdicts.forEach(each => each.setAttribute("aria-pressed", each === button));
    filter();
  } else if (button?.matches(".copy")) {
    copy(button);
  } else if (button) {
    for (const branch of button.closest(".proof").querySelectorAll(".case")) {
      branch.open = button.matches(".unfold");
    }
  } else if (target.closest("#tasks tr")) {
    location.hash = target.closest("tr").querySelector("a").hash;
  }
});
choose();
