"use strict";

const POLL_MILLISECONDS = 500;

function showProgress(panel, text, done, total) {
  const bar = panel.querySelector("progress");
  panel.hidden = bar.hidden = false;
  panel.querySelector("p").textContent = text;
  if (total) bar.value = done / total;
  else bar.removeAttribute("value");
}

// Asks how many rows are done, until the function that it returns is called.
function watchRows(form, panel) {
  const address = `${form.dataset.progress}?key=${form.elements.idempotency_key.value}`;
  let watching = true;
  async function ask() {
    if (!watching) return;
    const rows = await fetch(address).then((response) => response.json()).catch(() => ({}));
    if (watching && rows.text) showProgress(panel, rows.text, rows.done, rows.total);
    setTimeout(ask, POLL_MILLISECONDS);
  }
  setTimeout(ask, POLL_MILLISECONDS);
  return () => (watching = false);
}

// Only a script's own request tells how much of the upload has gone.
function sendImport(form, panel, stopWatching) {
  const request = new XMLHttpRequest();
  const button = form.querySelector(".buttons button");
  button.disabled = true;
  document.querySelectorAll("main > .message[role=status]").forEach((earlier) => earlier.remove());
  form.querySelectorAll("[role=alert]").forEach((earlier) => earlier.remove());
  request.upload.onprogress = ({ loaded, total }) => showProgress(panel, panel.dataset.uploading, loaded, total);
  request.upload.onload = () => showProgress(panel, panel.dataset.working);
  request.onloadend = () => {
    stopWatching();
    if (request.status === 200 && request.getResponseHeader("Content-Type").includes("json")) {
      return location.assign(JSON.parse(request.responseText).url);
    }
    const answer = new DOMParser().parseFromString(request.responseText, "text/html");
    const refused = answer.querySelector("form[data-import]");
    if (refused) {
      form.replaceWith(refused);
      return focusFirstError(); // From portal.js, as after an ordinary post.
    }
    // Signed out, or no longer allowed: the page itself says which.
    if ([200, 403].includes(request.status)) return location.reload();
    showProgress(panel, request.status === 413 ? panel.dataset.tooLarge : panel.dataset.failed);
    panel.querySelector("progress").hidden = true;
    button.disabled = false;
  };
  request.open("POST", location.href);
  request.setRequestHeader("X-Upload", "1");
  request.send(new FormData(form));
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-progress]")) return;
  const panel = form.querySelector(".upload-progress");
  const stopWatching = watchRows(form, panel);
  showProgress(panel, panel.dataset.working);
  addEventListener("pagehide", () => (stopWatching(), (panel.hidden = true)), { once: true });
  if (form.matches("[data-import]")) {
    event.preventDefault();
    sendImport(form, panel, stopWatching);
  }
});

// What was said about the last file does not hold for a new one.
document.addEventListener("change", ({ target }) => {
  if (target.matches("[type=file]")) target.form.querySelectorAll("[data-held]").forEach((part) => part.remove());
});

document.addEventListener("click", ({ target }) => {
  const product = target.matches("[data-template]") && target.closest("form").elements.product;
  if (product) target.search = new URLSearchParams({ product: product.value });
});
