"use strict";

document.addEventListener("keydown", (event) => {
  const box = document.getElementById("search");
  const busy = event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select, textarea");
  if (box && event.key === "/" && !busy) {
    event.preventDefault();
    box.focus();
    box.select();
  }
});
